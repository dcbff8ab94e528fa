// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {Point} from "./Curve.sol";
import {Proof} from "./Proofs.sol";
import {Council, Evidence, Kind, Link, Member, Terms} from "./Types.sol";

/// @title IETHTID
/// @notice The calls, events and errors of ETHTID, version 1. Every call emits exactly one event.
interface IETHTID {
    /// @notice A council was created.
    event Created(uint256 indexed id, Link link, address initiator, Terms terms);
    /// @notice A member took the next seat.
    event Registered(uint256 indexed id, Link link, address member, bytes32 key, Proof proof);
    /// @notice A member dealt.
    event Dealt(uint256 indexed id, Link link, address dealer, bytes32[] dealing, Proof proof);
    /// @notice A dealer was convicted: of malformed `word` if `channel` is zero, else of an invalid shadow.
    event Convicted(
        uint256 indexed id,
        Link link,
        address accuser,
        address dealer,
        uint256 word,
        bytes32 channel,
        Proof proof
    );
    /// @notice The council's public key is final.
    event MpkGenerated(uint256 indexed id, Link link, address sender, bytes32 mpk);
    /// @notice A sealed message was posted.
    event Posted(uint256 indexed id, Link link, address poster, Kind kind, bytes content);
    /// @notice Somebody knew the secret key before its time.
    event Leaked(uint256 indexed id, Link link, address reporter, Proof proof);
    /// @notice A member revealed all that it holds.
    event Revealed(uint256 indexed id, Link link, address member, uint256 sk, uint256 share, uint256 x);
    /// @notice The council's secret key is public.
    event Opened(uint256 indexed id, Link link, address sender, uint256 msk);
    /// @notice An account collected what it was owed.
    event Claimed(uint256 indexed id, Link link, address account, address recipient, uint256 amount);

    error UnknownCouncil();
    error TitleTooLong();
    error BadThreshold();
    error BadSize();
    error BadSchedule();
    error BadInvitations();
    error WrongValue();
    error WrongPhase();
    error CouncilFull();
    error NotInvited();
    error NotAMember();
    error NotQualified();
    error AlreadyDone();
    error BadProof();
    error WrongLength();
    error NotAsRecorded();
    error SelfDispute();
    error UnfoundedDispute();
    error NoMpk();
    error WrongMpk();
    error KeyLeaked();
    error WrongMsk();
    error NothingToClaim();
    error BadRecipient();
    error TransferFailed();

    /// @notice Creates a council. The value sent is its reward.
    function create(Terms calldata terms) external payable returns (uint256 id);

    /// @notice Takes the next seat with transport key `key`. The value sent is the deposit.
    /// `invitation` is the sender's Merkle path, or empty if anyone may join.
    function register(
        uint256 id,
        Point calldata key,
        Proof calldata proof,
        bytes32[] calldata invitation
    ) external payable;

    /// @notice Publishes the sender's one dealing. `pkY` is the y coordinate of word 0.
    function distributeShares(uint256 id, bytes32[] calldata dealing, uint256 pkY, Proof calldata proof) external;

    /// @notice Convicts `dealer` of the resubmitted dealing, and credits the sender a quarter of its deposit.
    function submitDispute(
        uint256 id,
        address dealer,
        Point calldata dealerKey,
        bytes32[] calldata dealing,
        Evidence calldata evidence
    ) external;

    /// @notice Declares the public key final, which lets messages in.
    function generateMpk(uint256 id) external;

    /// @notice Records a message that was sealed to `mpk`.
    function submitSealed(uint256 id, bytes32 mpk, Kind kind, bytes calldata content) external;

    /// @notice Proves knowledge of the secret key before the reveal, without disclosing it.
    function reportLeak(uint256 id, Proof calldata proof) external;

    /// @notice Reveals the sender's contribution, share and transport secret. The share is not checked:
    /// anyone can recompute it from `x`.
    function submitSecret(uint256 id, uint256 sk, uint256 share, uint256 x, bytes32 dealingHash) external;

    /// @notice Publishes the secret key.
    function submitMsk(uint256 id, uint256 msk) external;

    /// @notice Pays all that the sender is owed by one council to `recipient`.
    function claim(uint256 id, address recipient) external;

    /// @notice How many councils there are. Their ids count from 1.
    function councilCount() external view returns (uint256);

    /// @notice A council's state; all zero if there is none.
    function getCouncil(uint256 id) external view returns (Council memory);

    /// @notice The seats and the unclaimed bounties of `accounts`.
    function getAccounts(
        uint256 id,
        address[] calldata accounts
    ) external view returns (Member[] memory members, uint256[] memory bounties);

    /// @notice What `claim` would pay `account` in this block.
    function claimable(uint256 id, address account) external view returns (uint256);

    /// @notice block.number, which on some chains is not the height that their nodes report.
    function height() external view returns (uint256);
}
