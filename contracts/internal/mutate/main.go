// Command mutate removes each of the contract's checks in turn, and fails if the tests do not notice.
// Run it in contracts/.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwallet/tidwallet/contracts/internal/solc"
)

var (
	check      = regexp.MustCompile(`require\(.*\);`)
	failedTest = regexp.MustCompile(`--- FAIL: (\w+)`)
)

func main() {
	if err := mutateAll(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func mutateAll(ctx context.Context) error {
	sources, err := solc.Read("*.sol")
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	tests := filepath.Join(dir, "tests")
	if output, err := exec.CommandContext(ctx, "go", "test", "-c", "-o", tests).CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	if killer, err := try(ctx, sources, tests); err != nil || killer != "" {
		return errors.Join(fmt.Errorf("the unchanged contract does not pass %s", killer), err)
	}
	total, survivors := 0, 0
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		text := sources[name].Content
		for _, at := range check.FindAllStringIndex(text, -1) {
			mutant := maps.Clone(sources)
			mutant[name] = solc.Source{Content: text[:at[0]] + text[at[1]:]}
			killer, err := try(ctx, mutant, tests)
			if err != nil {
				return err
			}
			if total++; killer == "" {
				survivors, killer = survivors+1, "SURVIVED"
			}
			fmt.Printf("%s:%d\t%s\n", name, 1+strings.Count(text[:at[0]], "\n"), killer)
		}
	}
	if survivors > 0 {
		return fmt.Errorf("%d of %d removals went unnoticed", survivors, total)
	}
	fmt.Printf("the tests noticed all %d removals\n", total)
	return nil
}

// try returns the first test that fails on the sources. The gas tests are left out: they would
// notice any change at all.
func try(ctx context.Context, sources map[string]solc.Source, tests string) (string, error) {
	artifacts, err := solc.Compile(ctx, sources, false)
	if err != nil {
		return "", err
	}
	if err := os.WriteFile(tests+".bin", []byte(artifacts["ETHTID"].EVM.Bytecode.Object), 0o600); err != nil {
		return "", err
	}
	cmd := exec.CommandContext(ctx, tests, "-test.failfast", "-test.skip", "Gas|Estimates|WorstCase|Random")
	cmd.Env = append(os.Environ(), "ETHTID_MUTANT="+tests+".bin")
	output, err := cmd.CombinedOutput()
	if match := failedTest.FindSubmatch(output); match != nil {
		return string(match[1]), nil
	}
	return "", err
}
