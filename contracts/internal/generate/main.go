// Command generate rebuilds the ABI, the bytecode and the Go bindings from the Solidity sources.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"log"
	"os"

	"github.com/ethereum/go-ethereum/accounts/abi/abigen"

	"github.com/tidwallet/tidwallet/contracts/internal/solc"
)

func main() {
	if err := generate(); err != nil {
		log.Fatal(err)
	}
}

func generate() error {
	ethtid, err := compile("*.sol", "ETHTID")
	if err != nil {
		return err
	}
	puppet, err := compile("testdata/*.sol", "Puppet")
	if err != nil {
		return err
	}
	bindings, err := abigen.BindV2([]string{"ETHTID"}, []string{string(ethtid.ABI)}, []string{""}, "bindings", nil, nil)
	if err != nil {
		return err
	}
	var abi bytes.Buffer
	if err := json.Indent(&abi, ethtid.ABI, "", " "); err != nil {
		return err
	}
	for path, content := range map[string]string{
		"ETHTID.abi":                  abi.String() + "\n",
		"ETHTID.bin":                  ethtid.EVM.Bytecode.Object,
		"ETHTID.bin-runtime":          ethtid.EVM.DeployedBytecode.Object,
		"internal/bindings/ethtid.go": bindings,
		"testdata/Puppet.abi":         string(puppet.ABI),
		"testdata/Puppet.bin":         puppet.EVM.Bytecode.Object,
	} {
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			return err
		}
	}
	return nil
}

func compile(pattern, name string) (solc.Artifact, error) {
	sources, err := solc.Read(pattern)
	if err != nil {
		return solc.Artifact{}, err
	}
	return solc.Compile(context.Background(), sources, name, true)
}
