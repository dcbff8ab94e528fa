// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {Curve, Point} from "./Curve.sol";
import {ICeremonies} from "./ICeremonies.sol";
import {IStanding} from "./IStanding.sol";
import {Offices} from "./Offices.sol";
import {Pairing} from "./Pairing.sol";
import {Proof} from "./Proofs.sol";
import {Rules} from "./Rules.sol";
import {Slots} from "./Slots.sol";
import {Bond, Box, BoxTerms, Fate, Key, Office} from "./StandingTypes.sol";
import {Council, Kind, Link} from "./Types.sol";

/// @title StandingETHTID
/// @notice Standing councils, and the boxes that they open, each at its own date. No owner, no upgrade.
/// @dev Each call checks, updates, emits and transfers, in that order. Burnt money stays here for good.
contract StandingETHTID is Offices {
    using Curve for Point;
    using Rules for Council;

    uint256 private constant MAX_MESSAGE = 65536;
    bytes32 private constant BOX = keccak256("ethtid/1/box");
    bytes32 private constant RELEASE = keccak256("ethtid/1/release");
    bytes32 private constant BOX_LEAK = keccak256("ethtid/1/box-leak");

    /// @dev What each link of a box's history is. The first two are the kinds of post.
    uint256 private constant POSTPONED = 2;
    uint256 private constant CANCELLED = 3;

    mapping(uint256 box => Box) private _boxes;

    /// @inheritdoc IStanding
    function makeBox(
        uint256 id,
        BoxTerms calldata terms,
        uint256[] calldata hints
    ) external payable returns (uint256 box) {
        uint8 officer = _requireOfficer(id);
        Office storage o = _offices[id];
        Key storage key = _keys[o.key];
        require(!key.leaked, KeyLeaked());
        require(!o.retired && !o.missed && key.boxes < key.terms.mostBoxes, NoMoreBoxes());
        require(bytes(terms.title).length <= MAX_TITLE, TitleTooLong());
        require(msg.value >= key.terms.leastReward && msg.value <= type(uint96).max, WrongValue());
        require(block.timestamp < terms.closes && terms.closes <= terms.opens, BadDates());
        require(terms.opens <= terms.latest && terms.latest <= o.leftAt, BadDates());
        require(terms.opens >= block.timestamp + key.terms.notice, BadDates());

        box = o.key + ++key.boxes;
        if (terms.latest > key.greatestLatest) key.greatestLatest = terms.latest;
        _noteChange(key);
        uint8 counter = _firstCounter(_context(box, terms.opens), hints);
        Box storage b = _boxes[box];
        (b.closes, b.latest, b.firstOpens, b.reward) = (terms.closes, terms.latest, terms.opens, uint96(msg.value));
        (b.counter, b.generation, b.officer, b.cancellable) = (counter, o.generation, officer, terms.cancellable);
        b.history = bytes26(keccak256(abi.encode(keccak256(bytes(terms.title)), terms.closes, block.timestamp)));
        (b.madeIn, b.opens) = (uint40(block.number), terms.opens);

        emit BoxMade(box, _linkBox(b), msg.sender, terms, uint96(msg.value));
    }

    /// @inheritdoc ICeremonies
    function submitSealed(uint256 id, bytes32 mpk, Kind kind, bytes calldata content) external {
        Box storage b = _live(id);
        require(block.timestamp < b.closes, WrongPhase());
        require(!_keyOf(id).leaked, KeyLeaked());
        require(mpk == _pointWord(id, b), WrongMpk());
        require(kind == Kind.Digest ? content.length == 32 : content.length <= MAX_MESSAGE, WrongLength());

        _record(b, uint256(kind), keccak256(content));

        emit Posted(id, _linkBox(b), msg.sender, kind, content);
    }

    /// @inheritdoc IStanding
    function postpone(uint256 box, uint40 closes, uint40 opens) external {
        Box storage b = _changeable(box);
        require(closes >= b.closes && opens >= b.opens && (closes != b.closes || opens != b.opens), BadDates());
        require(closes <= opens && opens <= b.latest, BadDates());
        require(closes == b.closes || block.timestamp < b.closes, BadDates());

        (b.closes, b.opens) = (closes, opens);
        _record(b, POSTPONED, keccak256(abi.encode(closes, opens)));
        _noteChange(_keyOf(box));

        emit Postponed(box, _linkBox(b), msg.sender, closes, opens);
    }

    /// @inheritdoc IStanding
    function cancel(uint256 box) external {
        Box storage b = _changeable(box);
        require(b.cancellable, NotCancellable());

        b.fate = Fate.Cancelled;
        _record(b, CANCELLED, 0);
        _noteChange(_keyOf(box));

        emit Cancelled(box, _linkBox(b), msg.sender);
    }

    /// @inheritdoc IStanding
    function release(
        uint256 box,
        uint256 id,
        uint256 pointY,
        uint256 publicShareY,
        Point calldata part,
        Proof calldata proof
    ) external {
        Box storage b = _due(box);
        Office storage o = _offices[id];
        Bond storage bond = _bonds[id][msg.sender];
        uint64 seat = _bit(bond.seat);
        require(o.key == box - (box % ID_STEP) && o.startedAt < b.opens && b.opens <= o.leftAt, NotServing());
        require(o.bonded & seat != 0, NotBonded());
        require(b.released & seat == 0, AlreadyDone());
        (bytes32 publicShare, bytes32 point) = (bond.publicShare, _pointWord(box, b));
        Point memory product = part;
        bytes32 word = product.checkedWord();
        bytes32 nonceG = Curve.combine(proof.z, Point(1, 2), proof.c, Curve.withY(publicShare, publicShareY));
        bytes32 nonceB = Curve.combine(proof.z, Curve.withY(point, pointY), proof.c, product);
        bytes32 challenge = keccak256(
            abi.encode(RELEASE, _councils[id].roster, msg.sender, publicShare, point, word, nonceG, nonceB)
        );
        require(proof.c == uint256(challenge) % Curve.Q, BadProof());

        // A key has fewer than 2^16 boxes, each with less than 2^96 wei, so a balance fits its 128 bits.
        unchecked {
            bool onTime = block.timestamp < uint256(b.opens) + o.window;
            if (onTime && !b.leaked) bond.earned += b.reward / o.bondedCount;
            (b.released, b.onTime) = (b.released | seat, b.onTime | (onTime ? seat : 0));
        }

        emit Released(box, _linkBox(b), msg.sender, word, proof);
    }

    /// @inheritdoc IStanding
    function submitKey(uint256 box, uint256 pointY, Point calldata key) external {
        Box storage b = _due(box);
        require(b.key == 0, AlreadyDone());
        bytes32 word = Curve.checkedWord(key);
        require(Pairing.matches(key, Curve.withY(_pointWord(box, b), pointY), _keyOf(box).mpk2), WrongKey());

        b.key = word;
        if (block.timestamp < _lateFrom(box, b)) b.fate = Fate.KeyOnTime;

        emit KeySubmitted(box, _linkBox(b), msg.sender, word);
    }

    /// @inheritdoc IStanding
    function reportMiss(uint256 box) external {
        Box storage b = _due(box);
        uint256 id = _serving(box, b);
        Office storage o = _offices[id];
        require(block.timestamp >= _lateFrom(box, b) && block.timestamp < _freeAt(o), WrongPhase());
        require(b.fate != Fate.Missed, AlreadyDone());
        require(b.fate != Fate.KeyOnTime && _count(b.onTime) < _councils[id].quorum(), NotMissed());

        uint64 forfeited = o.bonded & ~b.onTime;
        (b.fate, o.missed) = (Fate.Missed, true);
        o.forfeited |= forfeited;

        emit Missed(box, _linkBox(b), msg.sender, forfeited);
    }

    /// @inheritdoc IStanding
    function reportBoxLeak(
        uint256 box,
        Point calldata blindedPoint,
        Point calldata blindedKey,
        Proof calldata proof
    ) external {
        Box storage b = _live(box);
        Key storage key = _keyOf(box);
        require(block.timestamp < b.opens, WrongPhase());
        require(!key.leaked, AlreadyDone());
        bytes32[3] memory words = [
            Curve.checkedWord(blindedPoint),
            Curve.checkedWord(blindedKey),
            Curve.combine(proof.z, Curve.point(_pointWord(box, b)), proof.c, blindedPoint)
        ];
        bytes32 challenge = keccak256(abi.encode(BOX_LEAK, _context(box, b.firstOpens), msg.sender, words));
        require(proof.c == uint256(challenge) % Curve.Q, BadProof());
        require(Pairing.matches(blindedKey, blindedPoint, key.mpk2), WrongKey());

        Council storage c = _councils[key.newest];
        (uint256 t, uint256 n) = (c.quorum() - 1, c.tally.members);
        uint96 bounty = uint96(2 * t < n ? (b.reward * t) / n : b.reward / 2);
        (key.leaked, b.leaked) = (true, true);
        b.reward -= bounty;
        _bounties[box][msg.sender] = bounty;
        _noteChange(key);

        emit BoxLeaked(box, _linkBox(b), msg.sender, words[0], words[1], proof, bounty);
    }

    /// @inheritdoc ICeremonies
    function claim(uint256 id, address recipient) external {
        uint256 amount = claimable(id, msg.sender);
        require(amount != 0, NothingToClaim());
        require(recipient != address(0), BadRecipient());

        Link memory link;
        delete _bounties[id][msg.sender];
        if (id % ID_STEP == 0) {
            if (_depositIsFree(id, msg.sender)) _members[id][msg.sender].paid = true;
            _bonds[id][msg.sender].earned = 0;
            link = _link(_councils[id]);
        } else {
            if (_refund(id, msg.sender) != 0) _boxes[id].refunded = true;
            link = _linkBox(_boxes[id]);
        }

        emit Claimed(id, link, msg.sender, recipient, amount);

        // solhint-disable-next-line avoid-low-level-calls
        (bool sent, ) = recipient.call{value: amount}("");
        require(sent, TransferFailed());
    }

    /// @inheritdoc IStanding
    function getBoxes(uint256 first, uint256 count) external view returns (bytes32[] memory words) {
        words = Slots.begin();
        for (uint256 i = 0; i < count; ++i) Slots.append(words, Slots.slotOf(_boxes[first + i]), 4);
    }

    /// @inheritdoc ICeremonies
    function claimable(uint256 id, address account) public view returns (uint256 amount) {
        amount = _bounties[id][account];
        if (id % ID_STEP != 0) return amount + _refund(id, account);
        amount += _bonds[id][account].earned;
        if (_depositIsFree(id, account) && !_members[id][account].paid) amount += _councils[id].deposit;
    }

    function _linkBox(Box storage b) private returns (Link memory link) {
        (link.index, link.previousBlock) = (b.events, b.lastEventBlock);
        // No number of posts may make a release revert.
        unchecked {
            (b.events, b.lastEventBlock) = (b.events + 1, uint40(block.number));
        }
    }

    /// @dev Lets a notary prove who did what, and when, after the logs are gone.
    function _record(Box storage b, uint256 what, bytes32 digest) private {
        b.history = bytes26(keccak256(abi.encode(b.history, msg.sender, what, digest, block.timestamp)));
    }

    /// @dev Members read the boxes again only when this has moved.
    function _noteChange(Key storage key) private {
        unchecked {
            (key.changes, key.lastChangeBlock) = (key.changes + 1, uint40(block.number));
        }
    }

    function _keyOf(uint256 box) private view returns (Key storage) {
        return _keys[box - (box % ID_STEP)];
    }

    function _known(uint256 box) private view returns (Box storage b) {
        b = _boxes[box];
        require(b.opens != 0, UnknownBox());
    }

    function _live(uint256 box) private view returns (Box storage b) {
        b = _known(box);
        require(b.fate != Fate.Cancelled, BoxCancelled());
    }

    function _due(uint256 box) private view returns (Box storage b) {
        b = _live(box);
        require(block.timestamp >= b.opens, WrongPhase());
    }

    function _changeable(uint256 box) private view returns (Box storage b) {
        b = _live(box);
        require(block.timestamp < b.opens, WrongPhase());
        _requireOfficer(_keyOf(box).newest);
    }

    function _lateFrom(uint256 box, Box storage b) private view returns (uint256) {
        return uint256(b.opens) + _keyOf(box).terms.window;
    }

    /// @dev The newest council lasts as long as any box, so the search ends.
    function _serving(uint256 box, Box storage b) private view returns (uint256 id) {
        uint256[] storage line = _keyOf(box).line;
        uint256 generation = b.generation;
        while (_offices[line[generation]].leftAt < b.opens) ++generation;
        return line[generation];
    }

    /// @dev What nobody has earned of the reward, if `account` made the box and may collect that now.
    function _refund(uint256 box, address account) private view returns (uint256) {
        Box storage b = _known(box);
        address maker = _offices[_keyOf(box).line[b.generation]].officers[b.officer - 1];
        if (account != maker || b.refunded) return 0;
        if (b.fate == Fate.Cancelled) return b.reward;
        if (block.timestamp < _lateFrom(box, b)) return 0;
        if (b.leaked) return b.reward;
        return b.reward - _count(b.onTime) * (b.reward / _offices[_serving(box, b)].bondedCount);
    }

    function _context(uint256 box, uint40 firstOpens) private view returns (bytes32) {
        return keccak256(abi.encode(BOX, block.chainid, address(this), box, _keyOf(box).mpk, firstOpens));
    }

    function _pointWord(uint256 box, Box storage b) private view returns (bytes32) {
        return _candidate(_context(box, b.firstOpens), b.counter);
    }

    function _firstCounter(bytes32 context, uint256[] calldata hints) private view returns (uint8 counter) {
        while (!Curve.isOnCurve(_candidate(context, counter), counter < hints.length ? hints[counter] : 0)) ++counter;
    }

    function _candidate(bytes32 context, uint8 counter) private pure returns (bytes32) {
        return keccak256(abi.encode(context, counter)) | bytes32(uint256(1) << 255);
    }
}
