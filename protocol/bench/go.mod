// A module of its own keeps kyber out of the wallet's dependencies.
module github.com/tidwallet/tidwallet/protocol/bench

go 1.26.8

require github.com/drand/kyber v1.3.3
