package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/tidwallet/tidwallet/protocol/text"
	"github.com/tidwallet/tidwallet/vault/atomicfile"
)

const maxSecretFile, maxListFile = 64 << 10, 1 << 20

// readFile reads a file of at most limit bytes; "-" is stdin.
func readFile(path string, limit int64) ([]byte, error) {
	f := os.Stdin
	if path != "-" {
		var err error
		if f, err = os.Open(path); err != nil {
			return nil, err
		}
		defer f.Close()
	}
	tooLarge := fmt.Errorf("%s is larger than %s KiB, the most for such a file: check that it is the right one", path, text.Number(int(limit>>10)))
	if info, err := f.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, err
}

func readText(path string, limit int64) (string, error) {
	data, err := readFile(path, limit)
	if err != nil {
		return "", err
	}
	content, err := text.Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return content, nil
}

// An output is where a command's data goes: a file, or stdout.
type output struct {
	path  string
	force bool
}

func (o *output) declare(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", usage)
	cmd.Flags().BoolVar(&o.force, "force", false, "replace an existing file")
}

func (o output) isStdout() bool { return o.path == "" || o.path == "-" }

// write makes the file whole or not at all. --yes is about money, and replaces no file.
func (o output) write(ctx context.Context, fill func(io.Writer) error) error {
	if o.isStdout() {
		return fill(os.Stdout)
	}
	if info, err := os.Stat(o.path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file: name a new file, or leave out -o and redirect stdout", o.path)
	} else if err == nil && !o.force {
		o.force, _ = agrees(ctx, "Replace "+text.Line(o.path)+"?") // no answer is a no
	}
	err := atomicfile.Write(o.path, o.force, func(f *os.File) error { return fill(f) })
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s already exists: choose another name, or pass --force", o.path)
	}
	return err
}
