// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

/* solhint-disable no-inline-assembly */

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

    uint256 private constant HALF_P = P >> 1;
    uint256 private constant X_MASK = (1 << 254) - 1;
    uint256 private constant IDENTITY = 1 << 254;
    uint256 private constant SMALL_Y = 2 << 254;
    uint256 private constant LARGE_Y = 3 << 254;

    /// @notice The value is not a point of the curve in its one form, or is the identity.
    error NotAPoint();
    /// @notice The scalar is not below the group's order.
    error NotAScalar();
    /// @notice A precompile refused its input or ran out of gas.
    error PrecompileFailed();

    /// @notice The word of a point that a caller supplied. Refuses x + p, y + p and the identity.
    /// @param a A point.
    /// @return Its word.
    function checkedWord(Point memory a) internal pure returns (bytes32) {
        require(_isPoint(a.x, a.y), NotAPoint());
        return _compress(a.x, a.y);
    }

    /// @notice The word of a computed point, which may be the identity.
    /// @param a A point.
    /// @return Its word.
    function word(Point memory a) internal pure returns (bytes32) {
        return _compress(a.x, a.y);
    }

    /// @notice The point of a word, given its y. Far cheaper than a square root.
    /// @param encoded A point's 32-byte form.
    /// @param y Its y coordinate.
    /// @return a The point.
    function withY(bytes32 encoded, uint256 y) internal pure returns (Point memory a) {
        (a.x, a.y) = (uint256(encoded) & X_MASK, y);
        require(checkedWord(a) == encoded, NotAPoint());
    }

    /// @notice The point of a word, and whether the word is well-formed.
    /// @param encoded A point's 32-byte form.
    /// @return a The point, if the word is well-formed.
    /// @return wellFormed Whether it is.
    function decode(bytes32 encoded) internal view returns (Point memory a, bool wellFormed) {
        a.x = uint256(encoded) & X_MASK;
        a.y = _root(_ySquared(a.x));
        if (_compress(a.x, a.y) != encoded) a.y = P - a.y;
        wellFormed = _isPoint(a.x, a.y) && _compress(a.x, a.y) == encoded;
    }

    /// @notice Whether some point has the word's x.
    /// @dev Just one of y² and -y² has a root, since p = 3 mod 4. Computing it is dear, and a right hint spares that.
    /// @param encoded A point's 32-byte form.
    /// @param hint That root, or any other number.
    /// @return Whether there is such a point.
    function isOnCurve(bytes32 encoded, uint256 hint) internal view returns (bool) {
        uint256 x = uint256(encoded) & X_MASK;
        if (x >= P) return false;
        uint256 square = _ySquared(x);
        uint256 hinted = mulmod(hint, hint, P);
        if (addmod(hinted, square, P) == 0) return false;
        return hinted == square || _isPoint(x, _root(square));
    }

    /// @notice The point of a word that `word` returned, or the identity for an empty slot.
    /// @param encoded A point's 32-byte form.
    /// @return a The point.
    function point(bytes32 encoded) internal view returns (Point memory a) {
        if (uint256(encoded) >= SMALL_Y) (a, ) = decode(encoded);
    }

    /// @notice a + b.
    /// @param a A point.
    /// @param b Another point.
    /// @return sum The sum.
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
    /// @param a A point.
    /// @param b Another point.
    /// @return The difference.
    function sub(Point memory a, Point memory b) internal view returns (Point memory) {
        return add(a, Point(b.x, P - b.y));
    }

    /// @notice The word of s * G. Refuses s >= q, so that no scalar has two forms.
    /// @param s A scalar.
    /// @return The product's word.
    function base(uint256 s) internal view returns (bytes32) {
        require(s < Q, NotAScalar());
        bool ok;
        uint256 x;
        uint256 y;
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, 1)
            mstore(add(input, 32), 2)
            mstore(add(input, 64), s)
            ok := staticcall(gas(), 7, input, 96, 0, 64)
            x := mload(0)
            y := mload(32)
        }
        _succeeded(ok);
        return _compress(x, y);
    }

    /// @notice The word of z * a + c * b. Refuses z >= q; a challenge c is compared with a reduced hash.
    /// @param z The factor of `a`.
    /// @param a A point.
    /// @param c The factor of `b`.
    /// @param b Another point.
    /// @return The sum's word.
    function combine(uint256 z, Point memory a, uint256 c, Point memory b) internal view returns (bytes32) {
        require(z < Q, NotAScalar());
        bool ok;
        uint256 x;
        uint256 y;
        assembly ("memory-safe") {
            let first := mload(0x40)
            let second := add(first, 64)
            mcopy(first, a, 64)
            mstore(second, z)
            ok := staticcall(gas(), 7, first, 96, first, 64)
            mcopy(second, b, 64)
            mstore(add(second, 64), c)
            ok := and(ok, staticcall(gas(), 7, second, 96, second, 64))
            ok := and(ok, staticcall(gas(), 6, first, 128, 0, 64))
            x := mload(0)
            y := mload(32)
        }
        _succeeded(ok);
        return _compress(x, y);
    }

    /// @notice The word of the sum of seat^k * words[k] over k < ys.length, by Horner's rule. `ys` are the
    /// words' y coordinates. ecAdd refuses a pair that is off the curve, so only its fit to the word is checked.
    /// @param words A dealing, which starts with its commitments.
    /// @param ys The y coordinate of each commitment.
    /// @param seat Where to evaluate.
    /// @return The sum's word.
    function evaluate(bytes32[] calldata words, uint256[] calldata ys, uint256 seat) internal view returns (bytes32) {
        // The non-adjacent form: seat = plus - minus, with the fewest bits set.
        uint256 plus = ((3 * seat) & ~seat) >> 1;
        uint256 minus = (seat & ~(3 * seat)) >> 1;
        uint256 secondBit = 0;
        for (uint256 bit = 1; 2 * bit <= plus; bit *= 2) secondBit = bit;
        uint256[6] memory row;
        for (uint256 k = ys.length; k != 0; ) {
            unchecked {
                --k;
            }
            _multiply(row, plus, minus, secondBit);
            (bytes32 encoded, uint256 y) = (words[k], ys[k]);
            uint256 x = uint256(encoded) & X_MASK;
            require(y != 0 && _compress(x, y) == encoded, NotAPoint());
            (row[0], row[1]) = (x, y);
            bool ok;
            assembly ("memory-safe") {
                ok := staticcall(gas(), 6, row, 128, add(row, 64), 64)
            }
            _succeeded(ok);
        }
        return _compress(row[2], row[3]);
    }

    /// @dev Multiplies the middle of the three points in `row` by plus - minus; its neighbours are the
    /// operands. A seat has at most ten bits, so doubling and adding with ecAdd costs less than one ecMul.
    function _multiply(uint256[6] memory row, uint256 plus, uint256 minus, uint256 bit) private view {
        bool ok = true;
        assembly ("memory-safe") {
            let sum := add(row, 64)
            mcopy(row, sum, 64)
            for {} bit {
                bit := shr(1, bit)
            } {
                mcopy(add(sum, 64), sum, 64)
                ok := and(ok, staticcall(gas(), 6, sum, 128, sum, 64))
                if and(plus, bit) {
                    ok := and(ok, staticcall(gas(), 6, row, 128, sum, 64))
                }
                if and(minus, bit) {
                    mstore(add(sum, 64), mload(row))
                    mstore(add(sum, 96), mod(sub(P, mload(add(row, 32))), P))
                    ok := and(ok, staticcall(gas(), 6, sum, 128, sum, 64))
                }
            }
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

    function _isPoint(uint256 x, uint256 y) private pure returns (bool) {
        return x < P && y < P && mulmod(y, y, P) == _ySquared(x);
    }

    function _ySquared(uint256 x) private pure returns (uint256) {
        return addmod(mulmod(mulmod(x, x, P), x, P), 3, P);
    }

    function _compress(uint256 x, uint256 y) private pure returns (bytes32) {
        return bytes32(y == 0 ? IDENTITY : x | (y > HALF_P ? LARGE_Y : SMALL_Y));
    }
}
