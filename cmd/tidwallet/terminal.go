package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/term"
)

var errNoTerminal = errors.New("there is no terminal to ask on")

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func canDrawScreens() bool {
	return isTerminal(os.Stdin) && isTerminal(os.Stdout) && os.Getenv("TERM") != "dumb"
}

// ask reads one answer from the terminal, even while stdin carries data.
func ask(ctx context.Context, prompt string, secret bool) (string, error) {
	keyboard := os.Stdin
	if !isTerminal(keyboard) {
		tty, err := os.Open(map[bool]string{true: "CONIN$", false: "/dev/tty"}[runtime.GOOS == "windows"])
		if err != nil {
			return "", errNoTerminal
		}
		defer tty.Close()
		if keyboard = tty; !isTerminal(os.Stderr) {
			return "", errNoTerminal
		}
	}
	fd := int(keyboard.Fd())
	if state, err := term.GetState(fd); err == nil {
		defer func() { _ = term.Restore(fd, state) }() // an interrupted prompt would leave the echo off
	}
	fmt.Fprint(os.Stderr, prompt)
	var line []byte
	done := make(chan error, 1)
	go func() {
		var err error
		if secret {
			line, err = term.ReadPassword(fd)
			tell("")
		} else {
			line, err = bufio.NewReader(keyboard).ReadBytes('\n')
		}
		done <- err
	}()
	select {
	case <-ctx.Done():
		tell("")
		return "", ctx.Err()
	case err := <-done:
		if err != nil {
			return "", errors.New("no answer was given")
		}
		return strings.TrimSpace(string(line)), nil
	}
}

func agrees(ctx context.Context, question string) (bool, error) {
	answer, err := ask(ctx, question+" [y/N] ", false)
	return strings.EqualFold(answer, "y") || strings.EqualFold(answer, "yes"), err
}

// confirm stands before all spending. The default is No.
func (c *cli) confirm(ctx context.Context, question string) error {
	if c.yes {
		return nil
	}
	yes, err := agrees(ctx, question)
	if errors.Is(err, errNoTerminal) {
		return fmt.Errorf("nothing was sent, as %w: pass --yes to agree", err)
	} else if err == nil && !yes {
		return errors.New("nothing was sent")
	}
	return err
}

// secret reads a secret from a file, or else asks for it unseen. flag is the one that names the file.
func secret(ctx context.Context, path, flag, prompt string) (string, error) {
	if path != "" {
		return readText(path, maxSecretFile)
	}
	answer, err := ask(ctx, prompt+": ", true)
	if errors.Is(err, errNoTerminal) {
		return "", usagef("the %s is needed, and %w: pass --%s FILE", strings.ToLower(prompt), err, flag)
	}
	return answer, err
}

// pipedSecret is secret, for a command whose stdin has no other use.
func pipedSecret(ctx context.Context, path, flag, prompt string) (string, error) {
	if path == "" && !isTerminal(os.Stdin) {
		path = "-"
	}
	return secret(ctx, path, flag, prompt)
}

func passphrase(ctx context.Context, path, flag, prompt string) (string, error) {
	content, err := secret(ctx, path, flag, prompt)
	if content = strings.TrimSpace(content); err == nil && strings.Contains(content, "\n") {
		return "", fmt.Errorf("%s has several lines: leave only the passphrase in it", path)
	}
	return content, err
}

func newPassphrase(ctx context.Context, path, flag string) (string, error) {
	const short = 10
	first, err := passphrase(ctx, path, flag, "New passphrase")
	if err == nil && path == "" {
		var again string
		if again, err = ask(ctx, "Once more: ", true); err == nil && again != first {
			err = errors.New("the two passphrases differ: nothing was changed, try again")
		}
	}
	if err == nil && first != "" && len(first) < short {
		tell("Warning: whoever gets the vault file can guess so short a passphrase.")
	}
	return first, err
}

// showOnce shows a secret on the alternate screen, which has no scrollback.
func showOnce(ctx context.Context, content string) error {
	wipe := ansi.EraseEntireScreen + ansi.CursorHomePosition
	fmt.Print(ansi.SetModeAltScreenSaveCursor + wipe + content + "\n\nPress Enter when you have written it down. ")
	defer fmt.Print(wipe + ansi.ResetModeAltScreenSaveCursor)
	_, err := ask(ctx, "", true)
	return err
}
