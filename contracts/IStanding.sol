// SPDX-License-Identifier: MIT
pragma solidity 0.8.37;

import {Point} from "./Curve.sol";
import {ICeremonies} from "./ICeremonies.sol";
import {Proof} from "./Proofs.sol";
import {BoxTerms, Charter} from "./StandingTypes.sol";
import {Link} from "./Types.sol";

/// @title IStanding
/// @notice The calls, events and errors of standing councils and their boxes. Every call emits exactly one event.
/// submitSealed takes a box and its point. claim, claimable and getAccounts take a council or a box.
interface IStanding is ICeremonies {
    /// @notice A standing council was created.
    /// @param id The council's id.
    /// @param link The event's place among those of its council or box.
    /// @param sender Whoever called.
    /// @param charter What the council is bound to for good.
    event Chartered(uint256 indexed id, Link link, address sender, Charter charter);
    /// @notice A member proved that it holds its share.
    /// @param id The council's id.
    /// @param link The event's place among those of its council or box.
    /// @param member The member that called.
    /// @param scope The hash of the roster and the summed commitments.
    /// @param publicShare The member's share times G.
    /// @param share2 The member's share times G2. Only wallets check it.
    /// @param proof That the member knows its share.
    event Confirmed(
        uint256 indexed id,
        Link link,
        address member,
        bytes32 scope,
        bytes32 publicShare,
        uint256[4] share2,
        Proof proof
    );
    /// @notice The council took office.
    /// @param id The council's id.
    /// @param link The event's place among those of its council or box.
    /// @param sender Whoever called.
    /// @param scope The hash of the roster and the summed commitments.
    event Started(uint256 indexed id, Link link, address sender, bytes32 scope);
    /// @notice An officer retired the council.
    /// @param id The council's id.
    /// @param link The event's place among those of its council or box.
    /// @param officer The officer that called.
    /// @param until When the council leaves office now.
    event Retired(uint256 indexed id, Link link, address officer, uint40 until);
    /// @notice An officer made a box.
    /// @param box The box's id.
    /// @param link The event's place among those of its council or box.
    /// @param officer The officer that called.
    /// @param terms The box's title and dates.
    /// @param reward What its releases share.
    event BoxMade(uint256 indexed box, Link link, address officer, BoxTerms terms, uint96 reward);
    /// @notice An officer moved a box's dates.
    /// @param box The box's id.
    /// @param link The event's place among those of its council or box.
    /// @param officer The officer that called.
    /// @param closes The first second that takes no post.
    /// @param opens The first second that takes a part.
    event Postponed(uint256 indexed box, Link link, address officer, uint40 closes, uint40 opens);
    /// @notice An officer cancelled a box.
    /// @param box The box's id.
    /// @param link The event's place among those of its council or box.
    /// @param officer The officer that called.
    event Cancelled(uint256 indexed box, Link link, address officer);
    /// @notice A member released its part of a box's key.
    /// @param box The box's id.
    /// @param link The event's place among those of its council or box.
    /// @param member The member that called.
    /// @param part The member's share times the box's point.
    /// @param proof That the part was made with its share.
    event Released(uint256 indexed box, Link link, address member, bytes32 part, Proof proof);
    /// @notice A box's key is public.
    /// @param box The box's id.
    /// @param link The event's place among those of its council or box.
    /// @param sender Whoever called.
    /// @param key The secret key times the box's point.
    event KeySubmitted(uint256 indexed box, Link link, address sender, bytes32 key);
    /// @notice A box was not opened on time.
    /// @param box The box's id.
    /// @param link The event's place among those of its council or box.
    /// @param sender Whoever called.
    /// @param forfeited The seats that gave no part on time, as a bitmap.
    event Missed(uint256 indexed box, Link link, address sender, uint64 forfeited);
    /// @notice Somebody knew a box's key before its time.
    /// @param box The box's id.
    /// @param link The event's place among those of its council or box.
    /// @param sender Whoever called.
    /// @param blindedPoint A random multiple of the box's point.
    /// @param blindedKey The same multiple of the box's key.
    /// @param proof That the reporter knows the factor.
    /// @param bounty What the reporter earns.
    event BoxLeaked(
        uint256 indexed box,
        Link link,
        address sender,
        bytes32 blindedPoint,
        bytes32 blindedKey,
        Proof proof,
        uint96 bounty
    );

    /// @notice There are no officers, more than 16, or one is named twice.
    error BadOfficers();
    /// @notice A key's term is zero, or differs from the predecessor's.
    error BadKeyTerms();
    /// @notice The deposit, the end or t + 1 is lower than the predecessor's.
    error WeakerSuccessor();
    /// @notice The key has had 256 councils, counting those that failed.
    error TooManyCouncils();
    /// @notice The sender is no officer of the council in office.
    error NotAnOfficer();
    /// @notice The council is not in office.
    error NotInOffice();
    /// @notice Only a continuing member deals in a successor, and only its old share.
    error NotContinuing();
    /// @notice Too few members confirmed these commitments.
    error TooFewConfirmed();
    /// @notice The point fails the pairing check against the council's key.
    error WrongKey();
    /// @notice The council is retired or has missed a box, or the key has had all its boxes.
    error NoMoreBoxes();
    /// @notice The box's dates are out of order, too soon, too late, or would move back.
    error BadDates();
    /// @notice There is no box with that id.
    error UnknownBox();
    /// @notice The box is cancelled.
    error BoxCancelled();
    /// @notice The box's terms do not allow that.
    error NotCancellable();
    /// @notice That council does not serve the box.
    error NotServing();
    /// @notice The sender is not bonded in that council.
    error NotBonded();
    /// @notice The box was opened on time.
    error NotMissed();

    /// @notice Creates a first council, or proposes a successor.
    /// @param charter What the council is bound to for good.
    /// @return id The new council's id, a multiple of 100,000.
    function createStanding(Charter calldata charter) external returns (uint256 id);

    /// @notice Proves that the sender holds its share of these commitments, and stores its backup.
    /// @param id The council's id.
    /// @param commitments The t + 1 sums of the qualified dealers' commitments.
    /// @param ys The y coordinate of each.
    /// @param proof That the sender knows its share.
    /// @param share2 The member's share times G2. Only wallets check it.
    /// @param backup The share, encrypted with a secret that the recovery phrase gives.
    function confirm(
        uint256 id,
        bytes32[] calldata commitments,
        uint256[] calldata ys,
        Proof calldata proof,
        uint256[4] calldata share2,
        uint256 backup
    ) external;

    /// @notice Bonds the members who confirmed `scope`, and puts the council in office.
    /// @param id The council's id.
    /// @param scope The hash of the roster and the summed commitments.
    /// @param mpk2 The secret key times G2. A successor ignores it.
    function start(uint256 id, bytes32 scope, uint256[4] calldata mpk2) external;

    /// @notice Stops new boxes, and brings the end of the council forward as far as its boxes allow.
    /// @param id The council's id.
    function retire(uint256 id) external;

    /// @notice Makes a box. The value sent is its reward.
    /// @param id The council in office.
    /// @param terms The box's title and dates.
    /// @param hints For each candidate for the box's point, a root of y² or of -y². They only save gas.
    /// @return box The id of the key's first council, plus the box's number.
    function makeBox(
        uint256 id,
        BoxTerms calldata terms,
        uint256[] calldata hints
    ) external payable returns (uint256 box);

    /// @notice Moves a box's dates later.
    /// @param box The box's id.
    /// @param closes The first second that takes no post.
    /// @param opens The first second that takes a part.
    function postpone(uint256 box, uint40 closes, uint40 opens) external;

    /// @notice Cancels a box for good.
    /// @param box The box's id.
    function cancel(uint256 box) external;

    /// @notice Publishes the sender's part of a box's key.
    /// @param box The box's id.
    /// @param id The council that serves the box.
    /// @param pointY The y coordinate of the box's point.
    /// @param publicShareY The y coordinate of the sender's public share.
    /// @param part The member's share times the box's point.
    /// @param proof That the part was made with the share.
    function release(
        uint256 box,
        uint256 id,
        uint256 pointY,
        uint256 publicShareY,
        Point calldata part,
        Proof calldata proof
    ) external;

    /// @notice Publishes a box's key.
    /// @param box The box's id.
    /// @param pointY The y coordinate of the box's point.
    /// @param key The secret key times the box's point.
    function submitKey(uint256 box, uint256 pointY, Point calldata key) external;

    /// @notice Forfeits the deposit of each bonded member who gave no part on time for a box that was not opened on
    /// time.
    /// @param box The box's id.
    function reportMiss(uint256 box) external;

    /// @notice Proves knowledge of a box's key before it opens, without disclosing it.
    /// @param box The box's id.
    /// @param blindedPoint A random multiple of the box's point.
    /// @param blindedKey The same multiple of the box's key.
    /// @param proof That the sender knows the factor.
    function reportBoxLeak(
        uint256 box,
        Point calldata blindedPoint,
        Point calldata blindedKey,
        Proof calldata proof
    ) external;

    /// @notice What a standing council stores beside what getCouncil and getAccounts give; zeros if there is none.
    /// @param id The council's id.
    /// @return The slots, as they are packed: its Office (6) and Key (9), the officers, the key's line and councils,
    /// the seats, and each seat's Bond (4).
    function getStanding(uint256 id) external view returns (bytes32[] memory);

    /// @notice The state of some boxes, in order; zeros where there is none.
    /// @param first The id of the first box wanted.
    /// @param count How many are wanted.
    /// @return The four slots of each Box, as they are packed.
    function getBoxes(uint256 first, uint256 count) external view returns (bytes32[] memory);
}
