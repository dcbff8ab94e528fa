// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

/// @notice A point of BN254 G1. (0, 0) is the identity, as in the precompiles.
struct Point {
    uint256 x;
    uint256 y;
}

/// @title Curve
/// @notice BN254 G1 through the precompiles, and the 32-byte form of its points.
library Curve {
    uint256 internal constant P = 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47;
    uint256 internal constant Q = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001;

    uint256 private constant X_MASK = (1 << 254) - 1;
    uint256 private constant IDENTITY = 1 << 254;
    uint256 private constant SMALL_Y = 2 << 254;
    uint256 private constant LARGE_Y = 3 << 254;

    error NotAPoint();
    error NotAScalar();
    error PrecompileFailed();

    /// @notice The word of a point that a caller supplied. Refuses x + p, y + p and the identity.
    function checkedWord(Point memory a) internal pure returns (bytes32) {
        require(_isPoint(a.x, a.y), NotAPoint());
        return _compress(a.x, a.y);
    }

    /// @notice The word of a computed point, which may be the identity.
    function word(Point memory a) internal pure returns (bytes32) {
        return a.y == 0 ? bytes32(IDENTITY) : _compress(a.x, a.y);
    }

    /// @notice The point of a word, given its y. Far cheaper than a square root.
    function withY(bytes32 encoded, uint256 y) internal pure returns (Point memory) {
        return Point(_checkedX(encoded, y), y);
    }

    /// @notice The point of a word, and whether the word is well-formed.
    function decode(bytes32 encoded) internal view returns (Point memory a, bool wellFormed) {
        a.x = uint256(encoded) & X_MASK;
        a.y = _root(_ySquared(a.x));
        if (_compress(a.x, a.y) != encoded) a.y = P - a.y;
        wellFormed = _isPoint(a.x, a.y) && _compress(a.x, a.y) == encoded;
    }

    /// @notice a + b.
    function add(Point memory a, Point memory b) internal view returns (Point memory sum) {
        bool ok;
        assembly ("memory-safe") {
            let input := mload(0x40)
            mcopy(input, a, 64)
            mcopy(add(input, 64), b, 64)
            ok := staticcall(gas(), 6, input, 128, sum, 64)
        }
        _succeeded(ok);
    }

    /// @notice a - b, where b is not the identity.
    function sub(Point memory a, Point memory b) internal view returns (Point memory) {
        return add(a, Point(b.x, P - b.y));
    }

    /// @notice s * a. Refuses s >= q, so that no scalar has two forms.
    function mul(Point memory a, uint256 s) internal view returns (Point memory product) {
        require(s < Q, NotAScalar());
        bool ok;
        assembly ("memory-safe") {
            let input := mload(0x40)
            mcopy(input, a, 64)
            mstore(add(input, 64), s)
            ok := staticcall(gas(), 7, input, 96, product, 64)
        }
        _succeeded(ok);
    }

    /// @notice s * G.
    function base(uint256 s) internal view returns (Point memory) {
        return mul(Point(1, 2), s);
    }

    /// @notice The sum of seat^k * words[k] over k < ys.length, by Horner's rule.
    function evaluate(
        bytes32[] calldata words,
        uint256[] calldata ys,
        uint256 seat
    ) internal view returns (Point memory) {
        uint256 topBit = 1;
        while (topBit * 2 <= seat) topBit *= 2;
        uint256[4] memory pair;
        for (uint256 k = ys.length; k != 0; ) {
            unchecked {
                --k;
            }
            uint256 y = ys[k];
            _hornerStep(pair, seat, topBit, _checkedX(words[k], y), y);
        }
        return Point(pair[0], pair[1]);
    }

    /// @dev Sets the first point of `pair` to seat times itself, plus (x, y). A seat has at most
    /// ten bits, so doubling and adding with ecAdd costs less than one ecMul.
    function _hornerStep(uint256[4] memory pair, uint256 seat, uint256 topBit, uint256 x, uint256 y) private view {
        bool ok = true;
        assembly ("memory-safe") {
            let second := add(pair, 64)
            let start := mload(0x40)
            mcopy(start, pair, 64)
            for {
                let bit := shr(1, topBit)
            } bit {
                bit := shr(1, bit)
            } {
                mcopy(second, pair, 64)
                ok := and(ok, staticcall(gas(), 6, pair, 128, pair, 64))
                if and(seat, bit) {
                    mcopy(second, start, 64)
                    ok := and(ok, staticcall(gas(), 6, pair, 128, pair, 64))
                }
            }
            mstore(second, x)
            mstore(add(second, 32), y)
            ok := and(ok, staticcall(gas(), 6, pair, 128, pair, 64))
        }
        _succeeded(ok);
    }

    /// @dev A square root of `square` if it has one, since p = 3 mod 4.
    function _root(uint256 square) private view returns (uint256) {
        uint256[6] memory input = [32, 32, 32, square, (P + 1) / 4, P];
        bool ok;
        assembly ("memory-safe") {
            ok := staticcall(gas(), 5, input, 192, input, 32)
        }
        _succeeded(ok);
        return input[0];
    }

    /// @dev A failed call leaves stale output, which must never pass for a result.
    function _succeeded(bool ok) private pure {
        require(ok, PrecompileFailed());
    }

    function _checkedX(bytes32 encoded, uint256 y) private pure returns (uint256 x) {
        x = uint256(encoded) & X_MASK;
        require(_isPoint(x, y), NotAPoint());
        require(_compress(x, y) == encoded, NotAPoint());
    }

    function _isPoint(uint256 x, uint256 y) private pure returns (bool) {
        return x < P && y < P && mulmod(y, y, P) == _ySquared(x);
    }

    function _ySquared(uint256 x) private pure returns (uint256) {
        return addmod(mulmod(mulmod(x, x, P), x, P), 3, P);
    }

    function _compress(uint256 x, uint256 y) private pure returns (bytes32) {
        return bytes32(x | (y > (P - 1) / 2 ? LARGE_Y : SMALL_Y));
    }
}
