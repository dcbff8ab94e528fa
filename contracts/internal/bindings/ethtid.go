// Code generated via abigen V2 - DO NOT EDIT.
// This file is a generated binding and any manual changes will be lost.

package bindings

import (
	"bytes"
	"errors"
	"math/big"

	"github.com/ethereum/go-ethereum/accounts/abi"
	"github.com/ethereum/go-ethereum/accounts/abi/bind/v2"
	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/core/types"
)

// Reference imports to suppress errors if they are not otherwise used.
var (
	_ = bytes.Equal
	_ = errors.New
	_ = big.NewInt
	_ = common.Big1
	_ = types.BloomLookup
	_ = abi.ConvertType
)

// BoxTerms is an auto generated low-level Go binding around an user-defined struct.
type BoxTerms struct {
	Title       string
	Closes      *big.Int
	Opens       *big.Int
	Latest      *big.Int
	Cancellable bool
}

// Charter is an auto generated low-level Go binding around an user-defined struct.
type Charter struct {
	Title       string
	Size        Size
	Deposit     *big.Int
	Timetable   Timetable
	KeyTerms    KeyTerms
	Predecessor uint64
	Invited     []common.Address
	Officers    []common.Address
}

// Council is an auto generated low-level Go binding around an user-defined struct.
type Council struct {
	Schedule    Schedule
	Tally       Tally
	Initiator   common.Address
	Deposit     *big.Int
	Reward      *big.Int
	Context     [32]byte
	Roster      [32]byte
	Invitations [32]byte
	Messages    [32]byte
	Mpk         [32]byte
	Msk         *big.Int
}

// Evidence is an auto generated low-level Go binding around an user-defined struct.
type Evidence struct {
	Word               *big.Int
	Ys                 []*big.Int
	AccuserKey         Point
	AccuserPk          [32]byte
	AccuserDealingHash [32]byte
	Channel            Point
	Proof              Proof
}

// KeyTerms is an auto generated low-level Go binding around an user-defined struct.
type KeyTerms struct {
	LeastReward *big.Int
	MostBoxes   uint16
	Notice      uint32
	Window      uint32
}

// Link is an auto generated low-level Go binding around an user-defined struct.
type Link struct {
	Index         *big.Int
	PreviousBlock *big.Int
}

// Member is an auto generated low-level Go binding around an user-defined struct.
type Member struct {
	Seat   uint16
	Status uint8
	Paid   bool
	Digest [28]byte
}

// Point is an auto generated low-level Go binding around an user-defined struct.
type Point struct {
	X *big.Int
	Y *big.Int
}

// Proof is an auto generated low-level Go binding around an user-defined struct.
type Proof struct {
	C *big.Int
	Z *big.Int
}

// Schedule is an auto generated low-level Go binding around an user-defined struct.
type Schedule struct {
	RegistrationEnd *big.Int
	DistributionEnd *big.Int
	DisputeEnd      *big.Int
	RevealStart     *big.Int
	RevealEnd       *big.Int
	OpenEnd         *big.Int
}

// Size is an auto generated low-level Go binding around an user-defined struct.
type Size struct {
	Num   uint16
	Den   uint16
	Least uint16
	Most  uint16
}

// Tally is an auto generated low-level Go binding around an user-defined struct.
type Tally struct {
	Num            uint16
	Den            uint16
	Least          uint16
	Most           uint16
	Members        uint16
	Qualified      uint16
	Convicted      uint16
	RevealedOnTime uint16
	ByInvitation   bool
	MpkGenerated   bool
	Leaked         bool
	Opened         bool
	OpenedOnTime   bool
	InitiatorPaid  bool
	Events         *big.Int
	LastEventBlock *big.Int
}

// Terms is an auto generated low-level Go binding around an user-defined struct.
type Terms struct {
	Title    string
	Size     Size
	Deposit  *big.Int
	Reward   *big.Int
	Schedule Schedule
	Invited  []common.Address
}

// Timetable is an auto generated low-level Go binding around an user-defined struct.
type Timetable struct {
	RegistrationEnd *big.Int
	DistributionEnd *big.Int
	DisputeEnd      *big.Int
	ConfirmEnd      *big.Int
	StartEnd        *big.Int
	Until           *big.Int
}

// ETHTIDMetaData contains all meta data concerning the ETHTID contract.
var ETHTIDMetaData = bind.MetaData{
	ABI: "[{\"inputs\":[],\"name\":\"AlreadyDone\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"BadInvitations\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"BadProof\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"BadRecipient\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"BadSchedule\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"BadSize\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"BadThreshold\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"CouncilFull\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"KeyLeaked\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NoMpk\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotAMember\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotAPoint\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotAScalar\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotAsRecorded\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotInvited\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotQualified\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NothingToClaim\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"PrecompileFailed\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"SelfDispute\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"TitleTooLong\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"TransferFailed\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"UnfoundedDispute\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"UnknownCouncil\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"WrongLength\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"WrongMpk\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"WrongMsk\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"WrongPhase\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"WrongValue\",\"type\":\"error\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"account\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"recipient\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"uint256\",\"name\":\"amount\",\"type\":\"uint256\"}],\"name\":\"Claimed\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"accuser\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"dealer\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"uint256\",\"name\":\"word\",\"type\":\"uint256\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"channel\",\"type\":\"bytes32\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"indexed\":false,\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"Convicted\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"initiator\",\"type\":\"address\"},{\"components\":[{\"internalType\":\"string\",\"name\":\"title\",\"type\":\"string\"},{\"components\":[{\"internalType\":\"uint16\",\"name\":\"num\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"den\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"least\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"most\",\"type\":\"uint16\"}],\"internalType\":\"structSize\",\"name\":\"size\",\"type\":\"tuple\"},{\"internalType\":\"uint96\",\"name\":\"deposit\",\"type\":\"uint96\"},{\"internalType\":\"uint96\",\"name\":\"reward\",\"type\":\"uint96\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"registrationEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"distributionEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"disputeEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"revealStart\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"revealEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"openEnd\",\"type\":\"uint40\"}],\"internalType\":\"structSchedule\",\"name\":\"schedule\",\"type\":\"tuple\"},{\"internalType\":\"address[]\",\"name\":\"invited\",\"type\":\"address[]\"}],\"indexed\":false,\"internalType\":\"structTerms\",\"name\":\"terms\",\"type\":\"tuple\"}],\"name\":\"Created\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"dealer\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"bytes32[]\",\"name\":\"dealing\",\"type\":\"bytes32[]\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"indexed\":false,\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"Dealt\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"reporter\",\"type\":\"address\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"indexed\":false,\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"Leaked\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"sender\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"mpk\",\"type\":\"bytes32\"}],\"name\":\"MpkGenerated\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"sender\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"uint256\",\"name\":\"msk\",\"type\":\"uint256\"}],\"name\":\"Opened\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"poster\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"enumKind\",\"name\":\"kind\",\"type\":\"uint8\"},{\"indexed\":false,\"internalType\":\"bytes\",\"name\":\"content\",\"type\":\"bytes\"}],\"name\":\"Posted\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"member\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"key\",\"type\":\"bytes32\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"indexed\":false,\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"Registered\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"member\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"uint256\",\"name\":\"sk\",\"type\":\"uint256\"},{\"indexed\":false,\"internalType\":\"uint256\",\"name\":\"share\",\"type\":\"uint256\"},{\"indexed\":false,\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"}],\"name\":\"Revealed\",\"type\":\"event\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"address\",\"name\":\"recipient\",\"type\":\"address\"}],\"name\":\"claim\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"address\",\"name\":\"account\",\"type\":\"address\"}],\"name\":\"claimable\",\"outputs\":[{\"internalType\":\"uint256\",\"name\":\"amount\",\"type\":\"uint256\"}],\"stateMutability\":\"view\",\"type\":\"function\"},{\"inputs\":[],\"name\":\"councilCount\",\"outputs\":[{\"internalType\":\"uint256\",\"name\":\"\",\"type\":\"uint256\"}],\"stateMutability\":\"view\",\"type\":\"function\"},{\"inputs\":[{\"components\":[{\"internalType\":\"string\",\"name\":\"title\",\"type\":\"string\"},{\"components\":[{\"internalType\":\"uint16\",\"name\":\"num\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"den\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"least\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"most\",\"type\":\"uint16\"}],\"internalType\":\"structSize\",\"name\":\"size\",\"type\":\"tuple\"},{\"internalType\":\"uint96\",\"name\":\"deposit\",\"type\":\"uint96\"},{\"internalType\":\"uint96\",\"name\":\"reward\",\"type\":\"uint96\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"registrationEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"distributionEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"disputeEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"revealStart\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"revealEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"openEnd\",\"type\":\"uint40\"}],\"internalType\":\"structSchedule\",\"name\":\"schedule\",\"type\":\"tuple\"},{\"internalType\":\"address[]\",\"name\":\"invited\",\"type\":\"address[]\"}],\"internalType\":\"structTerms\",\"name\":\"terms\",\"type\":\"tuple\"}],\"name\":\"create\",\"outputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"}],\"stateMutability\":\"payable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"bytes32[]\",\"name\":\"dealing\",\"type\":\"bytes32[]\"},{\"internalType\":\"uint256\",\"name\":\"pkY\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"distributeShares\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"}],\"name\":\"generateMpk\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"address[]\",\"name\":\"accounts\",\"type\":\"address[]\"}],\"name\":\"getAccounts\",\"outputs\":[{\"components\":[{\"internalType\":\"uint16\",\"name\":\"seat\",\"type\":\"uint16\"},{\"internalType\":\"enumStatus\",\"name\":\"status\",\"type\":\"uint8\"},{\"internalType\":\"bool\",\"name\":\"paid\",\"type\":\"bool\"},{\"internalType\":\"bytes28\",\"name\":\"digest\",\"type\":\"bytes28\"}],\"internalType\":\"structMember[]\",\"name\":\"members\",\"type\":\"tuple[]\"},{\"internalType\":\"uint256[]\",\"name\":\"bounties\",\"type\":\"uint256[]\"}],\"stateMutability\":\"view\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"}],\"name\":\"getCouncil\",\"outputs\":[{\"components\":[{\"components\":[{\"internalType\":\"uint40\",\"name\":\"registrationEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"distributionEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"disputeEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"revealStart\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"revealEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"openEnd\",\"type\":\"uint40\"}],\"internalType\":\"structSchedule\",\"name\":\"schedule\",\"type\":\"tuple\"},{\"components\":[{\"internalType\":\"uint16\",\"name\":\"num\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"den\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"least\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"most\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"members\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"qualified\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"convicted\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"revealedOnTime\",\"type\":\"uint16\"},{\"internalType\":\"bool\",\"name\":\"byInvitation\",\"type\":\"bool\"},{\"internalType\":\"bool\",\"name\":\"mpkGenerated\",\"type\":\"bool\"},{\"internalType\":\"bool\",\"name\":\"leaked\",\"type\":\"bool\"},{\"internalType\":\"bool\",\"name\":\"opened\",\"type\":\"bool\"},{\"internalType\":\"bool\",\"name\":\"openedOnTime\",\"type\":\"bool\"},{\"internalType\":\"bool\",\"name\":\"initiatorPaid\",\"type\":\"bool\"},{\"internalType\":\"uint40\",\"name\":\"events\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"lastEventBlock\",\"type\":\"uint40\"}],\"internalType\":\"structTally\",\"name\":\"tally\",\"type\":\"tuple\"},{\"internalType\":\"address\",\"name\":\"initiator\",\"type\":\"address\"},{\"internalType\":\"uint96\",\"name\":\"deposit\",\"type\":\"uint96\"},{\"internalType\":\"uint96\",\"name\":\"reward\",\"type\":\"uint96\"},{\"internalType\":\"bytes32\",\"name\":\"context\",\"type\":\"bytes32\"},{\"internalType\":\"bytes32\",\"name\":\"roster\",\"type\":\"bytes32\"},{\"internalType\":\"bytes32\",\"name\":\"invitations\",\"type\":\"bytes32\"},{\"internalType\":\"bytes32\",\"name\":\"messages\",\"type\":\"bytes32\"},{\"internalType\":\"bytes32\",\"name\":\"mpk\",\"type\":\"bytes32\"},{\"internalType\":\"uint256\",\"name\":\"msk\",\"type\":\"uint256\"}],\"internalType\":\"structCouncil\",\"name\":\"\",\"type\":\"tuple\"}],\"stateMutability\":\"view\",\"type\":\"function\"},{\"inputs\":[],\"name\":\"height\",\"outputs\":[{\"internalType\":\"uint256\",\"name\":\"\",\"type\":\"uint256\"}],\"stateMutability\":\"view\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"y\",\"type\":\"uint256\"}],\"internalType\":\"structPoint\",\"name\":\"key\",\"type\":\"tuple\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"},{\"internalType\":\"bytes32[]\",\"name\":\"invitation\",\"type\":\"bytes32[]\"}],\"name\":\"register\",\"outputs\":[],\"stateMutability\":\"payable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"reportLeak\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"address\",\"name\":\"dealer\",\"type\":\"address\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"y\",\"type\":\"uint256\"}],\"internalType\":\"structPoint\",\"name\":\"dealerKey\",\"type\":\"tuple\"},{\"internalType\":\"bytes32[]\",\"name\":\"dealing\",\"type\":\"bytes32[]\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"word\",\"type\":\"uint256\"},{\"internalType\":\"uint256[]\",\"name\":\"ys\",\"type\":\"uint256[]\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"y\",\"type\":\"uint256\"}],\"internalType\":\"structPoint\",\"name\":\"accuserKey\",\"type\":\"tuple\"},{\"internalType\":\"bytes32\",\"name\":\"accuserPk\",\"type\":\"bytes32\"},{\"internalType\":\"bytes32\",\"name\":\"accuserDealingHash\",\"type\":\"bytes32\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"y\",\"type\":\"uint256\"}],\"internalType\":\"structPoint\",\"name\":\"channel\",\"type\":\"tuple\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"internalType\":\"structEvidence\",\"name\":\"evidence\",\"type\":\"tuple\"}],\"name\":\"submitDispute\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"msk\",\"type\":\"uint256\"}],\"name\":\"submitMsk\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"bytes32\",\"name\":\"mpk\",\"type\":\"bytes32\"},{\"internalType\":\"enumKind\",\"name\":\"kind\",\"type\":\"uint8\"},{\"internalType\":\"bytes\",\"name\":\"content\",\"type\":\"bytes\"}],\"name\":\"submitSealed\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"sk\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"share\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"},{\"internalType\":\"bytes32\",\"name\":\"dealingHash\",\"type\":\"bytes32\"}],\"name\":\"submitSecret\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"}]",
	ID:  "ETHTID",
}

// ETHTID is an auto generated Go binding around an Ethereum contract.
type ETHTID struct {
	abi abi.ABI
}

// GetABI returns the ABI associated with this contract binding.
func (c *ETHTID) GetABI() abi.ABI {
	return c.abi
}

// NewETHTID creates a new instance of ETHTID.
func NewETHTID() *ETHTID {
	parsed, err := ETHTIDMetaData.ParseABI()
	if err != nil {
		panic(errors.New("invalid ABI: " + err.Error()))
	}
	return &ETHTID{abi: *parsed}
}

// Instance creates a wrapper for a deployed contract instance at the given address.
// Use this to create the instance object passed to abigen v2 library functions Call, Transact, etc.
func (c *ETHTID) Instance(backend bind.ContractBackend, addr common.Address) *bind.BoundContract {
	return bind.NewBoundContract(addr, c.abi, backend, backend, backend)
}

// PackClaim is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xddd5e1b2.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function claim(uint256 id, address recipient) returns()
func (eTHTID *ETHTID) PackClaim(id *big.Int, recipient common.Address) []byte {
	enc, err := eTHTID.abi.Pack("claim", id, recipient)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackClaim is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xddd5e1b2.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function claim(uint256 id, address recipient) returns()
func (eTHTID *ETHTID) TryPackClaim(id *big.Int, recipient common.Address) ([]byte, error) {
	return eTHTID.abi.Pack("claim", id, recipient)
}

// PackClaimable is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xa0c7f71c.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function claimable(uint256 id, address account) view returns(uint256 amount)
func (eTHTID *ETHTID) PackClaimable(id *big.Int, account common.Address) []byte {
	enc, err := eTHTID.abi.Pack("claimable", id, account)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackClaimable is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xa0c7f71c.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function claimable(uint256 id, address account) view returns(uint256 amount)
func (eTHTID *ETHTID) TryPackClaimable(id *big.Int, account common.Address) ([]byte, error) {
	return eTHTID.abi.Pack("claimable", id, account)
}

// UnpackClaimable is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0xa0c7f71c.
//
// Solidity: function claimable(uint256 id, address account) view returns(uint256 amount)
func (eTHTID *ETHTID) UnpackClaimable(data []byte) (*big.Int, error) {
	out, err := eTHTID.abi.Unpack("claimable", data)
	if err != nil {
		return new(big.Int), err
	}
	out0 := abi.ConvertType(out[0], new(big.Int)).(*big.Int)
	return out0, nil
}

// PackCouncilCount is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x340ad3b6.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function councilCount() view returns(uint256)
func (eTHTID *ETHTID) PackCouncilCount() []byte {
	enc, err := eTHTID.abi.Pack("councilCount")
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackCouncilCount is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x340ad3b6.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function councilCount() view returns(uint256)
func (eTHTID *ETHTID) TryPackCouncilCount() ([]byte, error) {
	return eTHTID.abi.Pack("councilCount")
}

// UnpackCouncilCount is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0x340ad3b6.
//
// Solidity: function councilCount() view returns(uint256)
func (eTHTID *ETHTID) UnpackCouncilCount(data []byte) (*big.Int, error) {
	out, err := eTHTID.abi.Unpack("councilCount", data)
	if err != nil {
		return new(big.Int), err
	}
	out0 := abi.ConvertType(out[0], new(big.Int)).(*big.Int)
	return out0, nil
}

// PackCreate is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x1e92c8ac.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function create((string,(uint16,uint16,uint16,uint16),uint96,uint96,(uint40,uint40,uint40,uint40,uint40,uint40),address[]) terms) payable returns(uint256 id)
func (eTHTID *ETHTID) PackCreate(terms Terms) []byte {
	enc, err := eTHTID.abi.Pack("create", terms)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackCreate is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x1e92c8ac.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function create((string,(uint16,uint16,uint16,uint16),uint96,uint96,(uint40,uint40,uint40,uint40,uint40,uint40),address[]) terms) payable returns(uint256 id)
func (eTHTID *ETHTID) TryPackCreate(terms Terms) ([]byte, error) {
	return eTHTID.abi.Pack("create", terms)
}

// UnpackCreate is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0x1e92c8ac.
//
// Solidity: function create((string,(uint16,uint16,uint16,uint16),uint96,uint96,(uint40,uint40,uint40,uint40,uint40,uint40),address[]) terms) payable returns(uint256 id)
func (eTHTID *ETHTID) UnpackCreate(data []byte) (*big.Int, error) {
	out, err := eTHTID.abi.Unpack("create", data)
	if err != nil {
		return new(big.Int), err
	}
	out0 := abi.ConvertType(out[0], new(big.Int)).(*big.Int)
	return out0, nil
}

// PackDistributeShares is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x5589ecbf.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function distributeShares(uint256 id, bytes32[] dealing, uint256 pkY, (uint256,uint256) proof) returns()
func (eTHTID *ETHTID) PackDistributeShares(id *big.Int, dealing [][32]byte, pkY *big.Int, proof Proof) []byte {
	enc, err := eTHTID.abi.Pack("distributeShares", id, dealing, pkY, proof)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackDistributeShares is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x5589ecbf.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function distributeShares(uint256 id, bytes32[] dealing, uint256 pkY, (uint256,uint256) proof) returns()
func (eTHTID *ETHTID) TryPackDistributeShares(id *big.Int, dealing [][32]byte, pkY *big.Int, proof Proof) ([]byte, error) {
	return eTHTID.abi.Pack("distributeShares", id, dealing, pkY, proof)
}

// PackGenerateMpk is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xdc36de0d.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function generateMpk(uint256 id) returns()
func (eTHTID *ETHTID) PackGenerateMpk(id *big.Int) []byte {
	enc, err := eTHTID.abi.Pack("generateMpk", id)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackGenerateMpk is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xdc36de0d.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function generateMpk(uint256 id) returns()
func (eTHTID *ETHTID) TryPackGenerateMpk(id *big.Int) ([]byte, error) {
	return eTHTID.abi.Pack("generateMpk", id)
}

// PackGetAccounts is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x611694dd.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function getAccounts(uint256 id, address[] accounts) view returns((uint16,uint8,bool,bytes28)[] members, uint256[] bounties)
func (eTHTID *ETHTID) PackGetAccounts(id *big.Int, accounts []common.Address) []byte {
	enc, err := eTHTID.abi.Pack("getAccounts", id, accounts)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackGetAccounts is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x611694dd.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function getAccounts(uint256 id, address[] accounts) view returns((uint16,uint8,bool,bytes28)[] members, uint256[] bounties)
func (eTHTID *ETHTID) TryPackGetAccounts(id *big.Int, accounts []common.Address) ([]byte, error) {
	return eTHTID.abi.Pack("getAccounts", id, accounts)
}

// GetAccountsOutput serves as a container for the return parameters of contract
// method GetAccounts.
type GetAccountsOutput struct {
	Members  []Member
	Bounties []*big.Int
}

// UnpackGetAccounts is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0x611694dd.
//
// Solidity: function getAccounts(uint256 id, address[] accounts) view returns((uint16,uint8,bool,bytes28)[] members, uint256[] bounties)
func (eTHTID *ETHTID) UnpackGetAccounts(data []byte) (GetAccountsOutput, error) {
	out, err := eTHTID.abi.Unpack("getAccounts", data)
	outstruct := new(GetAccountsOutput)
	if err != nil {
		return *outstruct, err
	}
	outstruct.Members = *abi.ConvertType(out[0], new([]Member)).(*[]Member)
	outstruct.Bounties = *abi.ConvertType(out[1], new([]*big.Int)).(*[]*big.Int)
	return *outstruct, nil
}

// PackGetCouncil is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xaa74da9a.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function getCouncil(uint256 id) view returns(((uint40,uint40,uint40,uint40,uint40,uint40),(uint16,uint16,uint16,uint16,uint16,uint16,uint16,uint16,bool,bool,bool,bool,bool,bool,uint40,uint40),address,uint96,uint96,bytes32,bytes32,bytes32,bytes32,bytes32,uint256))
func (eTHTID *ETHTID) PackGetCouncil(id *big.Int) []byte {
	enc, err := eTHTID.abi.Pack("getCouncil", id)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackGetCouncil is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xaa74da9a.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function getCouncil(uint256 id) view returns(((uint40,uint40,uint40,uint40,uint40,uint40),(uint16,uint16,uint16,uint16,uint16,uint16,uint16,uint16,bool,bool,bool,bool,bool,bool,uint40,uint40),address,uint96,uint96,bytes32,bytes32,bytes32,bytes32,bytes32,uint256))
func (eTHTID *ETHTID) TryPackGetCouncil(id *big.Int) ([]byte, error) {
	return eTHTID.abi.Pack("getCouncil", id)
}

// UnpackGetCouncil is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0xaa74da9a.
//
// Solidity: function getCouncil(uint256 id) view returns(((uint40,uint40,uint40,uint40,uint40,uint40),(uint16,uint16,uint16,uint16,uint16,uint16,uint16,uint16,bool,bool,bool,bool,bool,bool,uint40,uint40),address,uint96,uint96,bytes32,bytes32,bytes32,bytes32,bytes32,uint256))
func (eTHTID *ETHTID) UnpackGetCouncil(data []byte) (Council, error) {
	out, err := eTHTID.abi.Unpack("getCouncil", data)
	if err != nil {
		return *new(Council), err
	}
	out0 := *abi.ConvertType(out[0], new(Council)).(*Council)
	return out0, nil
}

// PackHeight is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x0ef26743.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function height() view returns(uint256)
func (eTHTID *ETHTID) PackHeight() []byte {
	enc, err := eTHTID.abi.Pack("height")
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackHeight is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x0ef26743.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function height() view returns(uint256)
func (eTHTID *ETHTID) TryPackHeight() ([]byte, error) {
	return eTHTID.abi.Pack("height")
}

// UnpackHeight is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0x0ef26743.
//
// Solidity: function height() view returns(uint256)
func (eTHTID *ETHTID) UnpackHeight(data []byte) (*big.Int, error) {
	out, err := eTHTID.abi.Unpack("height", data)
	if err != nil {
		return new(big.Int), err
	}
	out0 := abi.ConvertType(out[0], new(big.Int)).(*big.Int)
	return out0, nil
}

// PackRegister is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xa962c7ff.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function register(uint256 id, (uint256,uint256) key, (uint256,uint256) proof, bytes32[] invitation) payable returns()
func (eTHTID *ETHTID) PackRegister(id *big.Int, key Point, proof Proof, invitation [][32]byte) []byte {
	enc, err := eTHTID.abi.Pack("register", id, key, proof, invitation)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackRegister is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xa962c7ff.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function register(uint256 id, (uint256,uint256) key, (uint256,uint256) proof, bytes32[] invitation) payable returns()
func (eTHTID *ETHTID) TryPackRegister(id *big.Int, key Point, proof Proof, invitation [][32]byte) ([]byte, error) {
	return eTHTID.abi.Pack("register", id, key, proof, invitation)
}

// PackReportLeak is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x8c57919f.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function reportLeak(uint256 id, (uint256,uint256) proof) returns()
func (eTHTID *ETHTID) PackReportLeak(id *big.Int, proof Proof) []byte {
	enc, err := eTHTID.abi.Pack("reportLeak", id, proof)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackReportLeak is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x8c57919f.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function reportLeak(uint256 id, (uint256,uint256) proof) returns()
func (eTHTID *ETHTID) TryPackReportLeak(id *big.Int, proof Proof) ([]byte, error) {
	return eTHTID.abi.Pack("reportLeak", id, proof)
}

// PackSubmitDispute is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x0d48525c.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function submitDispute(uint256 id, address dealer, (uint256,uint256) dealerKey, bytes32[] dealing, (uint256,uint256[],(uint256,uint256),bytes32,bytes32,(uint256,uint256),(uint256,uint256)) evidence) returns()
func (eTHTID *ETHTID) PackSubmitDispute(id *big.Int, dealer common.Address, dealerKey Point, dealing [][32]byte, evidence Evidence) []byte {
	enc, err := eTHTID.abi.Pack("submitDispute", id, dealer, dealerKey, dealing, evidence)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackSubmitDispute is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x0d48525c.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function submitDispute(uint256 id, address dealer, (uint256,uint256) dealerKey, bytes32[] dealing, (uint256,uint256[],(uint256,uint256),bytes32,bytes32,(uint256,uint256),(uint256,uint256)) evidence) returns()
func (eTHTID *ETHTID) TryPackSubmitDispute(id *big.Int, dealer common.Address, dealerKey Point, dealing [][32]byte, evidence Evidence) ([]byte, error) {
	return eTHTID.abi.Pack("submitDispute", id, dealer, dealerKey, dealing, evidence)
}

// PackSubmitMsk is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x35ab8d94.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function submitMsk(uint256 id, uint256 msk) returns()
func (eTHTID *ETHTID) PackSubmitMsk(id *big.Int, msk *big.Int) []byte {
	enc, err := eTHTID.abi.Pack("submitMsk", id, msk)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackSubmitMsk is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x35ab8d94.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function submitMsk(uint256 id, uint256 msk) returns()
func (eTHTID *ETHTID) TryPackSubmitMsk(id *big.Int, msk *big.Int) ([]byte, error) {
	return eTHTID.abi.Pack("submitMsk", id, msk)
}

// PackSubmitSealed is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x62e0d183.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function submitSealed(uint256 id, bytes32 mpk, uint8 kind, bytes content) returns()
func (eTHTID *ETHTID) PackSubmitSealed(id *big.Int, mpk [32]byte, kind uint8, content []byte) []byte {
	enc, err := eTHTID.abi.Pack("submitSealed", id, mpk, kind, content)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackSubmitSealed is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x62e0d183.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function submitSealed(uint256 id, bytes32 mpk, uint8 kind, bytes content) returns()
func (eTHTID *ETHTID) TryPackSubmitSealed(id *big.Int, mpk [32]byte, kind uint8, content []byte) ([]byte, error) {
	return eTHTID.abi.Pack("submitSealed", id, mpk, kind, content)
}

// PackSubmitSecret is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x3e5e689f.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function submitSecret(uint256 id, uint256 sk, uint256 share, uint256 x, bytes32 dealingHash) returns()
func (eTHTID *ETHTID) PackSubmitSecret(id *big.Int, sk *big.Int, share *big.Int, x *big.Int, dealingHash [32]byte) []byte {
	enc, err := eTHTID.abi.Pack("submitSecret", id, sk, share, x, dealingHash)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackSubmitSecret is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x3e5e689f.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function submitSecret(uint256 id, uint256 sk, uint256 share, uint256 x, bytes32 dealingHash) returns()
func (eTHTID *ETHTID) TryPackSubmitSecret(id *big.Int, sk *big.Int, share *big.Int, x *big.Int, dealingHash [32]byte) ([]byte, error) {
	return eTHTID.abi.Pack("submitSecret", id, sk, share, x, dealingHash)
}

// ETHTIDClaimed represents a Claimed event raised by the ETHTID contract.
type ETHTIDClaimed struct {
	Id        *big.Int
	Link      Link
	Account   common.Address
	Recipient common.Address
	Amount    *big.Int
	Raw       *types.Log // Blockchain specific contextual infos
}

const ETHTIDClaimedEventName = "Claimed"

// ContractEventName returns the user-defined event name.
func (ETHTIDClaimed) ContractEventName() string {
	return ETHTIDClaimedEventName
}

// UnpackClaimedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Claimed(uint256 indexed id, (uint40,uint40) link, address account, address recipient, uint256 amount)
func (eTHTID *ETHTID) UnpackClaimedEvent(log *types.Log) (*ETHTIDClaimed, error) {
	event := "Claimed"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDClaimed)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// ETHTIDConvicted represents a Convicted event raised by the ETHTID contract.
type ETHTIDConvicted struct {
	Id      *big.Int
	Link    Link
	Accuser common.Address
	Dealer  common.Address
	Word    *big.Int
	Channel [32]byte
	Proof   Proof
	Raw     *types.Log // Blockchain specific contextual infos
}

const ETHTIDConvictedEventName = "Convicted"

// ContractEventName returns the user-defined event name.
func (ETHTIDConvicted) ContractEventName() string {
	return ETHTIDConvictedEventName
}

// UnpackConvictedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Convicted(uint256 indexed id, (uint40,uint40) link, address accuser, address dealer, uint256 word, bytes32 channel, (uint256,uint256) proof)
func (eTHTID *ETHTID) UnpackConvictedEvent(log *types.Log) (*ETHTIDConvicted, error) {
	event := "Convicted"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDConvicted)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// ETHTIDCreated represents a Created event raised by the ETHTID contract.
type ETHTIDCreated struct {
	Id        *big.Int
	Link      Link
	Initiator common.Address
	Terms     Terms
	Raw       *types.Log // Blockchain specific contextual infos
}

const ETHTIDCreatedEventName = "Created"

// ContractEventName returns the user-defined event name.
func (ETHTIDCreated) ContractEventName() string {
	return ETHTIDCreatedEventName
}

// UnpackCreatedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Created(uint256 indexed id, (uint40,uint40) link, address initiator, (string,(uint16,uint16,uint16,uint16),uint96,uint96,(uint40,uint40,uint40,uint40,uint40,uint40),address[]) terms)
func (eTHTID *ETHTID) UnpackCreatedEvent(log *types.Log) (*ETHTIDCreated, error) {
	event := "Created"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDCreated)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// ETHTIDDealt represents a Dealt event raised by the ETHTID contract.
type ETHTIDDealt struct {
	Id      *big.Int
	Link    Link
	Dealer  common.Address
	Dealing [][32]byte
	Proof   Proof
	Raw     *types.Log // Blockchain specific contextual infos
}

const ETHTIDDealtEventName = "Dealt"

// ContractEventName returns the user-defined event name.
func (ETHTIDDealt) ContractEventName() string {
	return ETHTIDDealtEventName
}

// UnpackDealtEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Dealt(uint256 indexed id, (uint40,uint40) link, address dealer, bytes32[] dealing, (uint256,uint256) proof)
func (eTHTID *ETHTID) UnpackDealtEvent(log *types.Log) (*ETHTIDDealt, error) {
	event := "Dealt"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDDealt)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// ETHTIDLeaked represents a Leaked event raised by the ETHTID contract.
type ETHTIDLeaked struct {
	Id       *big.Int
	Link     Link
	Reporter common.Address
	Proof    Proof
	Raw      *types.Log // Blockchain specific contextual infos
}

const ETHTIDLeakedEventName = "Leaked"

// ContractEventName returns the user-defined event name.
func (ETHTIDLeaked) ContractEventName() string {
	return ETHTIDLeakedEventName
}

// UnpackLeakedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Leaked(uint256 indexed id, (uint40,uint40) link, address reporter, (uint256,uint256) proof)
func (eTHTID *ETHTID) UnpackLeakedEvent(log *types.Log) (*ETHTIDLeaked, error) {
	event := "Leaked"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDLeaked)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// ETHTIDMpkGenerated represents a MpkGenerated event raised by the ETHTID contract.
type ETHTIDMpkGenerated struct {
	Id     *big.Int
	Link   Link
	Sender common.Address
	Mpk    [32]byte
	Raw    *types.Log // Blockchain specific contextual infos
}

const ETHTIDMpkGeneratedEventName = "MpkGenerated"

// ContractEventName returns the user-defined event name.
func (ETHTIDMpkGenerated) ContractEventName() string {
	return ETHTIDMpkGeneratedEventName
}

// UnpackMpkGeneratedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event MpkGenerated(uint256 indexed id, (uint40,uint40) link, address sender, bytes32 mpk)
func (eTHTID *ETHTID) UnpackMpkGeneratedEvent(log *types.Log) (*ETHTIDMpkGenerated, error) {
	event := "MpkGenerated"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDMpkGenerated)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// ETHTIDOpened represents a Opened event raised by the ETHTID contract.
type ETHTIDOpened struct {
	Id     *big.Int
	Link   Link
	Sender common.Address
	Msk    *big.Int
	Raw    *types.Log // Blockchain specific contextual infos
}

const ETHTIDOpenedEventName = "Opened"

// ContractEventName returns the user-defined event name.
func (ETHTIDOpened) ContractEventName() string {
	return ETHTIDOpenedEventName
}

// UnpackOpenedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Opened(uint256 indexed id, (uint40,uint40) link, address sender, uint256 msk)
func (eTHTID *ETHTID) UnpackOpenedEvent(log *types.Log) (*ETHTIDOpened, error) {
	event := "Opened"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDOpened)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// ETHTIDPosted represents a Posted event raised by the ETHTID contract.
type ETHTIDPosted struct {
	Id      *big.Int
	Link    Link
	Poster  common.Address
	Kind    uint8
	Content []byte
	Raw     *types.Log // Blockchain specific contextual infos
}

const ETHTIDPostedEventName = "Posted"

// ContractEventName returns the user-defined event name.
func (ETHTIDPosted) ContractEventName() string {
	return ETHTIDPostedEventName
}

// UnpackPostedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Posted(uint256 indexed id, (uint40,uint40) link, address poster, uint8 kind, bytes content)
func (eTHTID *ETHTID) UnpackPostedEvent(log *types.Log) (*ETHTIDPosted, error) {
	event := "Posted"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDPosted)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// ETHTIDRegistered represents a Registered event raised by the ETHTID contract.
type ETHTIDRegistered struct {
	Id     *big.Int
	Link   Link
	Member common.Address
	Key    [32]byte
	Proof  Proof
	Raw    *types.Log // Blockchain specific contextual infos
}

const ETHTIDRegisteredEventName = "Registered"

// ContractEventName returns the user-defined event name.
func (ETHTIDRegistered) ContractEventName() string {
	return ETHTIDRegisteredEventName
}

// UnpackRegisteredEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Registered(uint256 indexed id, (uint40,uint40) link, address member, bytes32 key, (uint256,uint256) proof)
func (eTHTID *ETHTID) UnpackRegisteredEvent(log *types.Log) (*ETHTIDRegistered, error) {
	event := "Registered"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDRegistered)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// ETHTIDRevealed represents a Revealed event raised by the ETHTID contract.
type ETHTIDRevealed struct {
	Id     *big.Int
	Link   Link
	Member common.Address
	Sk     *big.Int
	Share  *big.Int
	X      *big.Int
	Raw    *types.Log // Blockchain specific contextual infos
}

const ETHTIDRevealedEventName = "Revealed"

// ContractEventName returns the user-defined event name.
func (ETHTIDRevealed) ContractEventName() string {
	return ETHTIDRevealedEventName
}

// UnpackRevealedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Revealed(uint256 indexed id, (uint40,uint40) link, address member, uint256 sk, uint256 share, uint256 x)
func (eTHTID *ETHTID) UnpackRevealedEvent(log *types.Log) (*ETHTIDRevealed, error) {
	event := "Revealed"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != eTHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(ETHTIDRevealed)
	if len(log.Data) > 0 {
		if err := eTHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range eTHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// UnpackError attempts to decode the provided error data using user-defined
// error definitions.
func (eTHTID *ETHTID) UnpackError(raw []byte) (any, error) {
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["AlreadyDone"].ID.Bytes()[:4]) {
		return eTHTID.UnpackAlreadyDoneError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["BadInvitations"].ID.Bytes()[:4]) {
		return eTHTID.UnpackBadInvitationsError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["BadProof"].ID.Bytes()[:4]) {
		return eTHTID.UnpackBadProofError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["BadRecipient"].ID.Bytes()[:4]) {
		return eTHTID.UnpackBadRecipientError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["BadSchedule"].ID.Bytes()[:4]) {
		return eTHTID.UnpackBadScheduleError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["BadSize"].ID.Bytes()[:4]) {
		return eTHTID.UnpackBadSizeError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["BadThreshold"].ID.Bytes()[:4]) {
		return eTHTID.UnpackBadThresholdError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["CouncilFull"].ID.Bytes()[:4]) {
		return eTHTID.UnpackCouncilFullError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["KeyLeaked"].ID.Bytes()[:4]) {
		return eTHTID.UnpackKeyLeakedError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["NoMpk"].ID.Bytes()[:4]) {
		return eTHTID.UnpackNoMpkError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["NotAMember"].ID.Bytes()[:4]) {
		return eTHTID.UnpackNotAMemberError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["NotAPoint"].ID.Bytes()[:4]) {
		return eTHTID.UnpackNotAPointError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["NotAScalar"].ID.Bytes()[:4]) {
		return eTHTID.UnpackNotAScalarError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["NotAsRecorded"].ID.Bytes()[:4]) {
		return eTHTID.UnpackNotAsRecordedError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["NotInvited"].ID.Bytes()[:4]) {
		return eTHTID.UnpackNotInvitedError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["NotQualified"].ID.Bytes()[:4]) {
		return eTHTID.UnpackNotQualifiedError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["NothingToClaim"].ID.Bytes()[:4]) {
		return eTHTID.UnpackNothingToClaimError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["PrecompileFailed"].ID.Bytes()[:4]) {
		return eTHTID.UnpackPrecompileFailedError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["SelfDispute"].ID.Bytes()[:4]) {
		return eTHTID.UnpackSelfDisputeError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["TitleTooLong"].ID.Bytes()[:4]) {
		return eTHTID.UnpackTitleTooLongError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["TransferFailed"].ID.Bytes()[:4]) {
		return eTHTID.UnpackTransferFailedError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["UnfoundedDispute"].ID.Bytes()[:4]) {
		return eTHTID.UnpackUnfoundedDisputeError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["UnknownCouncil"].ID.Bytes()[:4]) {
		return eTHTID.UnpackUnknownCouncilError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["WrongLength"].ID.Bytes()[:4]) {
		return eTHTID.UnpackWrongLengthError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["WrongMpk"].ID.Bytes()[:4]) {
		return eTHTID.UnpackWrongMpkError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["WrongMsk"].ID.Bytes()[:4]) {
		return eTHTID.UnpackWrongMskError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["WrongPhase"].ID.Bytes()[:4]) {
		return eTHTID.UnpackWrongPhaseError(raw[4:])
	}
	if bytes.Equal(raw[:4], eTHTID.abi.Errors["WrongValue"].ID.Bytes()[:4]) {
		return eTHTID.UnpackWrongValueError(raw[4:])
	}
	return nil, errors.New("Unknown error")
}

// ETHTIDAlreadyDone represents a AlreadyDone error raised by the ETHTID contract.
type ETHTIDAlreadyDone struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error AlreadyDone()
func ETHTIDAlreadyDoneErrorID() common.Hash {
	return common.HexToHash("0xbdb90210f52d8f68ab9dd7668196c96250dc1b15d2e106baa5a9ac4ab6ea0b0a")
}

// UnpackAlreadyDoneError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error AlreadyDone()
func (eTHTID *ETHTID) UnpackAlreadyDoneError(raw []byte) (*ETHTIDAlreadyDone, error) {
	out := new(ETHTIDAlreadyDone)
	if err := eTHTID.abi.UnpackIntoInterface(out, "AlreadyDone", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDBadInvitations represents a BadInvitations error raised by the ETHTID contract.
type ETHTIDBadInvitations struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BadInvitations()
func ETHTIDBadInvitationsErrorID() common.Hash {
	return common.HexToHash("0x52bca3a4824a0e8cce7bd16741bf1871c01575f80bd7aec593516bbd5189a009")
}

// UnpackBadInvitationsError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BadInvitations()
func (eTHTID *ETHTID) UnpackBadInvitationsError(raw []byte) (*ETHTIDBadInvitations, error) {
	out := new(ETHTIDBadInvitations)
	if err := eTHTID.abi.UnpackIntoInterface(out, "BadInvitations", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDBadProof represents a BadProof error raised by the ETHTID contract.
type ETHTIDBadProof struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BadProof()
func ETHTIDBadProofErrorID() common.Hash {
	return common.HexToHash("0x7ca55c774976027f27f73629387ed99a2044a8721aec39c3c2717944b08c423a")
}

// UnpackBadProofError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BadProof()
func (eTHTID *ETHTID) UnpackBadProofError(raw []byte) (*ETHTIDBadProof, error) {
	out := new(ETHTIDBadProof)
	if err := eTHTID.abi.UnpackIntoInterface(out, "BadProof", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDBadRecipient represents a BadRecipient error raised by the ETHTID contract.
type ETHTIDBadRecipient struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BadRecipient()
func ETHTIDBadRecipientErrorID() common.Hash {
	return common.HexToHash("0x67a2cc26f08d48fe23887a2dc9ef6aad11816d32578024f4a106e08c02451210")
}

// UnpackBadRecipientError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BadRecipient()
func (eTHTID *ETHTID) UnpackBadRecipientError(raw []byte) (*ETHTIDBadRecipient, error) {
	out := new(ETHTIDBadRecipient)
	if err := eTHTID.abi.UnpackIntoInterface(out, "BadRecipient", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDBadSchedule represents a BadSchedule error raised by the ETHTID contract.
type ETHTIDBadSchedule struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BadSchedule()
func ETHTIDBadScheduleErrorID() common.Hash {
	return common.HexToHash("0xd868b83a794910f421371a04291d3d40af14a206f208dac43282ca3134c6138f")
}

// UnpackBadScheduleError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BadSchedule()
func (eTHTID *ETHTID) UnpackBadScheduleError(raw []byte) (*ETHTIDBadSchedule, error) {
	out := new(ETHTIDBadSchedule)
	if err := eTHTID.abi.UnpackIntoInterface(out, "BadSchedule", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDBadSize represents a BadSize error raised by the ETHTID contract.
type ETHTIDBadSize struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BadSize()
func ETHTIDBadSizeErrorID() common.Hash {
	return common.HexToHash("0x6cd3dc2583a6f0c331e1abbb52492e156750f3ad09d63ba002f6902c4e23e0ce")
}

// UnpackBadSizeError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BadSize()
func (eTHTID *ETHTID) UnpackBadSizeError(raw []byte) (*ETHTIDBadSize, error) {
	out := new(ETHTIDBadSize)
	if err := eTHTID.abi.UnpackIntoInterface(out, "BadSize", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDBadThreshold represents a BadThreshold error raised by the ETHTID contract.
type ETHTIDBadThreshold struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BadThreshold()
func ETHTIDBadThresholdErrorID() common.Hash {
	return common.HexToHash("0xb891a4fb872548340c3f7d2fe74504b6b050e4d38d80f39dcdc59d9b22b44b8f")
}

// UnpackBadThresholdError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BadThreshold()
func (eTHTID *ETHTID) UnpackBadThresholdError(raw []byte) (*ETHTIDBadThreshold, error) {
	out := new(ETHTIDBadThreshold)
	if err := eTHTID.abi.UnpackIntoInterface(out, "BadThreshold", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDCouncilFull represents a CouncilFull error raised by the ETHTID contract.
type ETHTIDCouncilFull struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error CouncilFull()
func ETHTIDCouncilFullErrorID() common.Hash {
	return common.HexToHash("0x45de8ff608a36d6d316019417334fbb21e949b276fdc1b6914fffdb5fcb18104")
}

// UnpackCouncilFullError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error CouncilFull()
func (eTHTID *ETHTID) UnpackCouncilFullError(raw []byte) (*ETHTIDCouncilFull, error) {
	out := new(ETHTIDCouncilFull)
	if err := eTHTID.abi.UnpackIntoInterface(out, "CouncilFull", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDKeyLeaked represents a KeyLeaked error raised by the ETHTID contract.
type ETHTIDKeyLeaked struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error KeyLeaked()
func ETHTIDKeyLeakedErrorID() common.Hash {
	return common.HexToHash("0xb80c895410e96f8ee869dc8014a29abf7135797371eb02d0fa7c04ea12e203aa")
}

// UnpackKeyLeakedError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error KeyLeaked()
func (eTHTID *ETHTID) UnpackKeyLeakedError(raw []byte) (*ETHTIDKeyLeaked, error) {
	out := new(ETHTIDKeyLeaked)
	if err := eTHTID.abi.UnpackIntoInterface(out, "KeyLeaked", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDNoMpk represents a NoMpk error raised by the ETHTID contract.
type ETHTIDNoMpk struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NoMpk()
func ETHTIDNoMpkErrorID() common.Hash {
	return common.HexToHash("0x16e20353c0e5d041517b3cbbc34eef5507b14f862749f28335b6b4acffe141b1")
}

// UnpackNoMpkError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NoMpk()
func (eTHTID *ETHTID) UnpackNoMpkError(raw []byte) (*ETHTIDNoMpk, error) {
	out := new(ETHTIDNoMpk)
	if err := eTHTID.abi.UnpackIntoInterface(out, "NoMpk", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDNotAMember represents a NotAMember error raised by the ETHTID contract.
type ETHTIDNotAMember struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotAMember()
func ETHTIDNotAMemberErrorID() common.Hash {
	return common.HexToHash("0x2818e8886b0a6eaa41c55df374c20f56fe3bf8d1523a08f844fe8a5995ece075")
}

// UnpackNotAMemberError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotAMember()
func (eTHTID *ETHTID) UnpackNotAMemberError(raw []byte) (*ETHTIDNotAMember, error) {
	out := new(ETHTIDNotAMember)
	if err := eTHTID.abi.UnpackIntoInterface(out, "NotAMember", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDNotAPoint represents a NotAPoint error raised by the ETHTID contract.
type ETHTIDNotAPoint struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotAPoint()
func ETHTIDNotAPointErrorID() common.Hash {
	return common.HexToHash("0xcb29167db4abea0d7efae43b57e9e0e2e5738a627907744ca546705d15a2d5a1")
}

// UnpackNotAPointError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotAPoint()
func (eTHTID *ETHTID) UnpackNotAPointError(raw []byte) (*ETHTIDNotAPoint, error) {
	out := new(ETHTIDNotAPoint)
	if err := eTHTID.abi.UnpackIntoInterface(out, "NotAPoint", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDNotAScalar represents a NotAScalar error raised by the ETHTID contract.
type ETHTIDNotAScalar struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotAScalar()
func ETHTIDNotAScalarErrorID() common.Hash {
	return common.HexToHash("0x58f887b57e26f5185daf49bd2a1520bf69a82b65b97acb6d165131da216d4921")
}

// UnpackNotAScalarError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotAScalar()
func (eTHTID *ETHTID) UnpackNotAScalarError(raw []byte) (*ETHTIDNotAScalar, error) {
	out := new(ETHTIDNotAScalar)
	if err := eTHTID.abi.UnpackIntoInterface(out, "NotAScalar", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDNotAsRecorded represents a NotAsRecorded error raised by the ETHTID contract.
type ETHTIDNotAsRecorded struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotAsRecorded()
func ETHTIDNotAsRecordedErrorID() common.Hash {
	return common.HexToHash("0x8fed925d5f5c6299e53301d9193a558dd63e46754f8b955f3417d685a6bcb663")
}

// UnpackNotAsRecordedError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotAsRecorded()
func (eTHTID *ETHTID) UnpackNotAsRecordedError(raw []byte) (*ETHTIDNotAsRecorded, error) {
	out := new(ETHTIDNotAsRecorded)
	if err := eTHTID.abi.UnpackIntoInterface(out, "NotAsRecorded", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDNotInvited represents a NotInvited error raised by the ETHTID contract.
type ETHTIDNotInvited struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotInvited()
func ETHTIDNotInvitedErrorID() common.Hash {
	return common.HexToHash("0x779a6f4115dfbc3c50462847468e874b6803cd427f2adfaa9a31634358a940bd")
}

// UnpackNotInvitedError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotInvited()
func (eTHTID *ETHTID) UnpackNotInvitedError(raw []byte) (*ETHTIDNotInvited, error) {
	out := new(ETHTIDNotInvited)
	if err := eTHTID.abi.UnpackIntoInterface(out, "NotInvited", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDNotQualified represents a NotQualified error raised by the ETHTID contract.
type ETHTIDNotQualified struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotQualified()
func ETHTIDNotQualifiedErrorID() common.Hash {
	return common.HexToHash("0xbcfcdc1156e70fd8ecd30f8bfbb1f18fa469e8fa5e2d9b418f83908fb1d59e42")
}

// UnpackNotQualifiedError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotQualified()
func (eTHTID *ETHTID) UnpackNotQualifiedError(raw []byte) (*ETHTIDNotQualified, error) {
	out := new(ETHTIDNotQualified)
	if err := eTHTID.abi.UnpackIntoInterface(out, "NotQualified", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDNothingToClaim represents a NothingToClaim error raised by the ETHTID contract.
type ETHTIDNothingToClaim struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NothingToClaim()
func ETHTIDNothingToClaimErrorID() common.Hash {
	return common.HexToHash("0x969bf7288f744225521096ebffff657851af77dd4c63700d76b8d1cf6481d1f1")
}

// UnpackNothingToClaimError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NothingToClaim()
func (eTHTID *ETHTID) UnpackNothingToClaimError(raw []byte) (*ETHTIDNothingToClaim, error) {
	out := new(ETHTIDNothingToClaim)
	if err := eTHTID.abi.UnpackIntoInterface(out, "NothingToClaim", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDPrecompileFailed represents a PrecompileFailed error raised by the ETHTID contract.
type ETHTIDPrecompileFailed struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error PrecompileFailed()
func ETHTIDPrecompileFailedErrorID() common.Hash {
	return common.HexToHash("0x84e816926e6dbd1964946bffefd15a8bd561e2a3290b2a09748eabd8b9d1f51d")
}

// UnpackPrecompileFailedError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error PrecompileFailed()
func (eTHTID *ETHTID) UnpackPrecompileFailedError(raw []byte) (*ETHTIDPrecompileFailed, error) {
	out := new(ETHTIDPrecompileFailed)
	if err := eTHTID.abi.UnpackIntoInterface(out, "PrecompileFailed", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDSelfDispute represents a SelfDispute error raised by the ETHTID contract.
type ETHTIDSelfDispute struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error SelfDispute()
func ETHTIDSelfDisputeErrorID() common.Hash {
	return common.HexToHash("0x80e7f40ce496c2e57235f964ae4d163c339d8914735f3713218239bd206beabe")
}

// UnpackSelfDisputeError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error SelfDispute()
func (eTHTID *ETHTID) UnpackSelfDisputeError(raw []byte) (*ETHTIDSelfDispute, error) {
	out := new(ETHTIDSelfDispute)
	if err := eTHTID.abi.UnpackIntoInterface(out, "SelfDispute", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDTitleTooLong represents a TitleTooLong error raised by the ETHTID contract.
type ETHTIDTitleTooLong struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error TitleTooLong()
func ETHTIDTitleTooLongErrorID() common.Hash {
	return common.HexToHash("0x24a25c57012fdcd0724cb97d0ae1acd6046df411389a3746a5a9d2aa48c628ea")
}

// UnpackTitleTooLongError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error TitleTooLong()
func (eTHTID *ETHTID) UnpackTitleTooLongError(raw []byte) (*ETHTIDTitleTooLong, error) {
	out := new(ETHTIDTitleTooLong)
	if err := eTHTID.abi.UnpackIntoInterface(out, "TitleTooLong", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDTransferFailed represents a TransferFailed error raised by the ETHTID contract.
type ETHTIDTransferFailed struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error TransferFailed()
func ETHTIDTransferFailedErrorID() common.Hash {
	return common.HexToHash("0x90b8ec1877afffd816d05d9b13947f3ff18ec5851c38bad15ec2b710f92391b1")
}

// UnpackTransferFailedError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error TransferFailed()
func (eTHTID *ETHTID) UnpackTransferFailedError(raw []byte) (*ETHTIDTransferFailed, error) {
	out := new(ETHTIDTransferFailed)
	if err := eTHTID.abi.UnpackIntoInterface(out, "TransferFailed", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDUnfoundedDispute represents a UnfoundedDispute error raised by the ETHTID contract.
type ETHTIDUnfoundedDispute struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error UnfoundedDispute()
func ETHTIDUnfoundedDisputeErrorID() common.Hash {
	return common.HexToHash("0x3a7eefc4a34ac92df18cafe5a5c40e13892eae76be1ded72f881d0ed51f862e8")
}

// UnpackUnfoundedDisputeError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error UnfoundedDispute()
func (eTHTID *ETHTID) UnpackUnfoundedDisputeError(raw []byte) (*ETHTIDUnfoundedDispute, error) {
	out := new(ETHTIDUnfoundedDispute)
	if err := eTHTID.abi.UnpackIntoInterface(out, "UnfoundedDispute", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDUnknownCouncil represents a UnknownCouncil error raised by the ETHTID contract.
type ETHTIDUnknownCouncil struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error UnknownCouncil()
func ETHTIDUnknownCouncilErrorID() common.Hash {
	return common.HexToHash("0x835158099d20f20d4831b931e98736453cef342797c1bc5eeb34a4d7b6419e61")
}

// UnpackUnknownCouncilError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error UnknownCouncil()
func (eTHTID *ETHTID) UnpackUnknownCouncilError(raw []byte) (*ETHTIDUnknownCouncil, error) {
	out := new(ETHTIDUnknownCouncil)
	if err := eTHTID.abi.UnpackIntoInterface(out, "UnknownCouncil", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDWrongLength represents a WrongLength error raised by the ETHTID contract.
type ETHTIDWrongLength struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error WrongLength()
func ETHTIDWrongLengthErrorID() common.Hash {
	return common.HexToHash("0x92aa5ab23bbae600ecca1dd12b2726e344da564f59c375694c99a5a37af1042a")
}

// UnpackWrongLengthError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error WrongLength()
func (eTHTID *ETHTID) UnpackWrongLengthError(raw []byte) (*ETHTIDWrongLength, error) {
	out := new(ETHTIDWrongLength)
	if err := eTHTID.abi.UnpackIntoInterface(out, "WrongLength", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDWrongMpk represents a WrongMpk error raised by the ETHTID contract.
type ETHTIDWrongMpk struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error WrongMpk()
func ETHTIDWrongMpkErrorID() common.Hash {
	return common.HexToHash("0x28c6a20483462fd565a0541b8ba2ad47fa28bd63b472bf7721e40cb47271c3f5")
}

// UnpackWrongMpkError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error WrongMpk()
func (eTHTID *ETHTID) UnpackWrongMpkError(raw []byte) (*ETHTIDWrongMpk, error) {
	out := new(ETHTIDWrongMpk)
	if err := eTHTID.abi.UnpackIntoInterface(out, "WrongMpk", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDWrongMsk represents a WrongMsk error raised by the ETHTID contract.
type ETHTIDWrongMsk struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error WrongMsk()
func ETHTIDWrongMskErrorID() common.Hash {
	return common.HexToHash("0xc0abb95218b229d5a7cae9407a5d99934797e4bff8903b652b18105192ab7b15")
}

// UnpackWrongMskError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error WrongMsk()
func (eTHTID *ETHTID) UnpackWrongMskError(raw []byte) (*ETHTIDWrongMsk, error) {
	out := new(ETHTIDWrongMsk)
	if err := eTHTID.abi.UnpackIntoInterface(out, "WrongMsk", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDWrongPhase represents a WrongPhase error raised by the ETHTID contract.
type ETHTIDWrongPhase struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error WrongPhase()
func ETHTIDWrongPhaseErrorID() common.Hash {
	return common.HexToHash("0xe2586bcc3922aeced192925d9e0eea38bd274dc9ca6c99bad431310815062029")
}

// UnpackWrongPhaseError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error WrongPhase()
func (eTHTID *ETHTID) UnpackWrongPhaseError(raw []byte) (*ETHTIDWrongPhase, error) {
	out := new(ETHTIDWrongPhase)
	if err := eTHTID.abi.UnpackIntoInterface(out, "WrongPhase", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// ETHTIDWrongValue represents a WrongValue error raised by the ETHTID contract.
type ETHTIDWrongValue struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error WrongValue()
func ETHTIDWrongValueErrorID() common.Hash {
	return common.HexToHash("0x98d4901c0f97ff4fb4b12f6efe3f7d66c362a06e0786d79de1d138f816754bcd")
}

// UnpackWrongValueError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error WrongValue()
func (eTHTID *ETHTID) UnpackWrongValueError(raw []byte) (*ETHTIDWrongValue, error) {
	out := new(ETHTIDWrongValue)
	if err := eTHTID.abi.UnpackIntoInterface(out, "WrongValue", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDMetaData contains all meta data concerning the StandingETHTID contract.
var StandingETHTIDMetaData = bind.MetaData{
	ABI: "[{\"inputs\":[],\"name\":\"BadDates\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"BadKeyTerms\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"BadOfficers\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"BoxCancelled\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NoMoreBoxes\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotAnOfficer\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotBonded\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotCancellable\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotContinuing\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotInOffice\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotMissed\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"NotServing\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"TooFewConfirmed\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"TooManyCouncils\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"UnknownBox\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"WeakerSuccessor\",\"type\":\"error\"},{\"inputs\":[],\"name\":\"WrongKey\",\"type\":\"error\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"sender\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"blindedPoint\",\"type\":\"bytes32\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"blindedKey\",\"type\":\"bytes32\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"indexed\":false,\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"uint96\",\"name\":\"bounty\",\"type\":\"uint96\"}],\"name\":\"BoxLeaked\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"officer\",\"type\":\"address\"},{\"components\":[{\"internalType\":\"string\",\"name\":\"title\",\"type\":\"string\"},{\"internalType\":\"uint40\",\"name\":\"closes\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"opens\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"latest\",\"type\":\"uint40\"},{\"internalType\":\"bool\",\"name\":\"cancellable\",\"type\":\"bool\"}],\"indexed\":false,\"internalType\":\"structBoxTerms\",\"name\":\"terms\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"uint96\",\"name\":\"reward\",\"type\":\"uint96\"}],\"name\":\"BoxMade\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"officer\",\"type\":\"address\"}],\"name\":\"Cancelled\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"sender\",\"type\":\"address\"},{\"components\":[{\"internalType\":\"string\",\"name\":\"title\",\"type\":\"string\"},{\"components\":[{\"internalType\":\"uint16\",\"name\":\"num\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"den\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"least\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"most\",\"type\":\"uint16\"}],\"internalType\":\"structSize\",\"name\":\"size\",\"type\":\"tuple\"},{\"internalType\":\"uint96\",\"name\":\"deposit\",\"type\":\"uint96\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"registrationEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"distributionEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"disputeEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"confirmEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"startEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"until\",\"type\":\"uint40\"}],\"internalType\":\"structTimetable\",\"name\":\"timetable\",\"type\":\"tuple\"},{\"components\":[{\"internalType\":\"uint96\",\"name\":\"leastReward\",\"type\":\"uint96\"},{\"internalType\":\"uint16\",\"name\":\"mostBoxes\",\"type\":\"uint16\"},{\"internalType\":\"uint32\",\"name\":\"notice\",\"type\":\"uint32\"},{\"internalType\":\"uint32\",\"name\":\"window\",\"type\":\"uint32\"}],\"internalType\":\"structKeyTerms\",\"name\":\"keyTerms\",\"type\":\"tuple\"},{\"internalType\":\"uint64\",\"name\":\"predecessor\",\"type\":\"uint64\"},{\"internalType\":\"address[]\",\"name\":\"invited\",\"type\":\"address[]\"},{\"internalType\":\"address[]\",\"name\":\"officers\",\"type\":\"address[]\"}],\"indexed\":false,\"internalType\":\"structCharter\",\"name\":\"charter\",\"type\":\"tuple\"}],\"name\":\"Chartered\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"member\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"scope\",\"type\":\"bytes32\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"publicShare\",\"type\":\"bytes32\"},{\"indexed\":false,\"internalType\":\"uint256[4]\",\"name\":\"share2\",\"type\":\"uint256[4]\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"indexed\":false,\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"Confirmed\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"sender\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"key\",\"type\":\"bytes32\"}],\"name\":\"KeySubmitted\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"sender\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"uint64\",\"name\":\"forfeited\",\"type\":\"uint64\"}],\"name\":\"Missed\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"officer\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"uint40\",\"name\":\"closes\",\"type\":\"uint40\"},{\"indexed\":false,\"internalType\":\"uint40\",\"name\":\"opens\",\"type\":\"uint40\"}],\"name\":\"Postponed\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"member\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"part\",\"type\":\"bytes32\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"indexed\":false,\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"Released\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"officer\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"uint40\",\"name\":\"until\",\"type\":\"uint40\"}],\"name\":\"Retired\",\"type\":\"event\"},{\"anonymous\":false,\"inputs\":[{\"indexed\":true,\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"index\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"previousBlock\",\"type\":\"uint40\"}],\"indexed\":false,\"internalType\":\"structLink\",\"name\":\"link\",\"type\":\"tuple\"},{\"indexed\":false,\"internalType\":\"address\",\"name\":\"sender\",\"type\":\"address\"},{\"indexed\":false,\"internalType\":\"bytes32\",\"name\":\"scope\",\"type\":\"bytes32\"}],\"name\":\"Started\",\"type\":\"event\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"}],\"name\":\"cancel\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"bytes32[]\",\"name\":\"commitments\",\"type\":\"bytes32[]\"},{\"internalType\":\"uint256[]\",\"name\":\"ys\",\"type\":\"uint256[]\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"},{\"internalType\":\"uint256[4]\",\"name\":\"share2\",\"type\":\"uint256[4]\"},{\"internalType\":\"uint256\",\"name\":\"backup\",\"type\":\"uint256\"}],\"name\":\"confirm\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"components\":[{\"internalType\":\"string\",\"name\":\"title\",\"type\":\"string\"},{\"components\":[{\"internalType\":\"uint16\",\"name\":\"num\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"den\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"least\",\"type\":\"uint16\"},{\"internalType\":\"uint16\",\"name\":\"most\",\"type\":\"uint16\"}],\"internalType\":\"structSize\",\"name\":\"size\",\"type\":\"tuple\"},{\"internalType\":\"uint96\",\"name\":\"deposit\",\"type\":\"uint96\"},{\"components\":[{\"internalType\":\"uint40\",\"name\":\"registrationEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"distributionEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"disputeEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"confirmEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"startEnd\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"until\",\"type\":\"uint40\"}],\"internalType\":\"structTimetable\",\"name\":\"timetable\",\"type\":\"tuple\"},{\"components\":[{\"internalType\":\"uint96\",\"name\":\"leastReward\",\"type\":\"uint96\"},{\"internalType\":\"uint16\",\"name\":\"mostBoxes\",\"type\":\"uint16\"},{\"internalType\":\"uint32\",\"name\":\"notice\",\"type\":\"uint32\"},{\"internalType\":\"uint32\",\"name\":\"window\",\"type\":\"uint32\"}],\"internalType\":\"structKeyTerms\",\"name\":\"keyTerms\",\"type\":\"tuple\"},{\"internalType\":\"uint64\",\"name\":\"predecessor\",\"type\":\"uint64\"},{\"internalType\":\"address[]\",\"name\":\"invited\",\"type\":\"address[]\"},{\"internalType\":\"address[]\",\"name\":\"officers\",\"type\":\"address[]\"}],\"internalType\":\"structCharter\",\"name\":\"charter\",\"type\":\"tuple\"}],\"name\":\"createStanding\",\"outputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"}],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"first\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"count\",\"type\":\"uint256\"}],\"name\":\"getBoxes\",\"outputs\":[{\"internalType\":\"bytes32[]\",\"name\":\"words\",\"type\":\"bytes32[]\"}],\"stateMutability\":\"view\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"}],\"name\":\"getStanding\",\"outputs\":[{\"internalType\":\"bytes32[]\",\"name\":\"words\",\"type\":\"bytes32[]\"}],\"stateMutability\":\"view\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"string\",\"name\":\"title\",\"type\":\"string\"},{\"internalType\":\"uint40\",\"name\":\"closes\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"opens\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"latest\",\"type\":\"uint40\"},{\"internalType\":\"bool\",\"name\":\"cancellable\",\"type\":\"bool\"}],\"internalType\":\"structBoxTerms\",\"name\":\"terms\",\"type\":\"tuple\"},{\"internalType\":\"uint256[]\",\"name\":\"hints\",\"type\":\"uint256[]\"}],\"name\":\"makeBox\",\"outputs\":[{\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"}],\"stateMutability\":\"payable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"internalType\":\"uint40\",\"name\":\"closes\",\"type\":\"uint40\"},{\"internalType\":\"uint40\",\"name\":\"opens\",\"type\":\"uint40\"}],\"name\":\"postpone\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"pointY\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"publicShareY\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"y\",\"type\":\"uint256\"}],\"internalType\":\"structPoint\",\"name\":\"part\",\"type\":\"tuple\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"release\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"y\",\"type\":\"uint256\"}],\"internalType\":\"structPoint\",\"name\":\"blindedPoint\",\"type\":\"tuple\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"y\",\"type\":\"uint256\"}],\"internalType\":\"structPoint\",\"name\":\"blindedKey\",\"type\":\"tuple\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"c\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"z\",\"type\":\"uint256\"}],\"internalType\":\"structProof\",\"name\":\"proof\",\"type\":\"tuple\"}],\"name\":\"reportBoxLeak\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"}],\"name\":\"reportMiss\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"}],\"name\":\"retire\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"id\",\"type\":\"uint256\"},{\"internalType\":\"bytes32\",\"name\":\"scope\",\"type\":\"bytes32\"},{\"internalType\":\"uint256[4]\",\"name\":\"mpk2\",\"type\":\"uint256[4]\"}],\"name\":\"start\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"},{\"inputs\":[{\"internalType\":\"uint256\",\"name\":\"box\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"pointY\",\"type\":\"uint256\"},{\"components\":[{\"internalType\":\"uint256\",\"name\":\"x\",\"type\":\"uint256\"},{\"internalType\":\"uint256\",\"name\":\"y\",\"type\":\"uint256\"}],\"internalType\":\"structPoint\",\"name\":\"key\",\"type\":\"tuple\"}],\"name\":\"submitKey\",\"outputs\":[],\"stateMutability\":\"nonpayable\",\"type\":\"function\"}]",
	ID:  "StandingETHTID",
}

// StandingETHTID is an auto generated Go binding around an Ethereum contract.
type StandingETHTID struct {
	abi abi.ABI
}

// GetABI returns the ABI associated with this contract binding.
func (c *StandingETHTID) GetABI() abi.ABI {
	return c.abi
}

// NewStandingETHTID creates a new instance of StandingETHTID.
func NewStandingETHTID() *StandingETHTID {
	parsed, err := StandingETHTIDMetaData.ParseABI()
	if err != nil {
		panic(errors.New("invalid ABI: " + err.Error()))
	}
	return &StandingETHTID{abi: *parsed}
}

// Instance creates a wrapper for a deployed contract instance at the given address.
// Use this to create the instance object passed to abigen v2 library functions Call, Transact, etc.
func (c *StandingETHTID) Instance(backend bind.ContractBackend, addr common.Address) *bind.BoundContract {
	return bind.NewBoundContract(addr, c.abi, backend, backend, backend)
}

// PackCancel is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x40e58ee5.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function cancel(uint256 box) returns()
func (standingETHTID *StandingETHTID) PackCancel(box *big.Int) []byte {
	enc, err := standingETHTID.abi.Pack("cancel", box)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackCancel is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x40e58ee5.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function cancel(uint256 box) returns()
func (standingETHTID *StandingETHTID) TryPackCancel(box *big.Int) ([]byte, error) {
	return standingETHTID.abi.Pack("cancel", box)
}

// PackConfirm is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x59f331bb.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function confirm(uint256 id, bytes32[] commitments, uint256[] ys, (uint256,uint256) proof, uint256[4] share2, uint256 backup) returns()
func (standingETHTID *StandingETHTID) PackConfirm(id *big.Int, commitments [][32]byte, ys []*big.Int, proof Proof, share2 [4]*big.Int, backup *big.Int) []byte {
	enc, err := standingETHTID.abi.Pack("confirm", id, commitments, ys, proof, share2, backup)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackConfirm is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x59f331bb.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function confirm(uint256 id, bytes32[] commitments, uint256[] ys, (uint256,uint256) proof, uint256[4] share2, uint256 backup) returns()
func (standingETHTID *StandingETHTID) TryPackConfirm(id *big.Int, commitments [][32]byte, ys []*big.Int, proof Proof, share2 [4]*big.Int, backup *big.Int) ([]byte, error) {
	return standingETHTID.abi.Pack("confirm", id, commitments, ys, proof, share2, backup)
}

// PackCreateStanding is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x8c1b283a.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function createStanding((string,(uint16,uint16,uint16,uint16),uint96,(uint40,uint40,uint40,uint40,uint40,uint40),(uint96,uint16,uint32,uint32),uint64,address[],address[]) charter) returns(uint256 id)
func (standingETHTID *StandingETHTID) PackCreateStanding(charter Charter) []byte {
	enc, err := standingETHTID.abi.Pack("createStanding", charter)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackCreateStanding is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x8c1b283a.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function createStanding((string,(uint16,uint16,uint16,uint16),uint96,(uint40,uint40,uint40,uint40,uint40,uint40),(uint96,uint16,uint32,uint32),uint64,address[],address[]) charter) returns(uint256 id)
func (standingETHTID *StandingETHTID) TryPackCreateStanding(charter Charter) ([]byte, error) {
	return standingETHTID.abi.Pack("createStanding", charter)
}

// UnpackCreateStanding is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0x8c1b283a.
//
// Solidity: function createStanding((string,(uint16,uint16,uint16,uint16),uint96,(uint40,uint40,uint40,uint40,uint40,uint40),(uint96,uint16,uint32,uint32),uint64,address[],address[]) charter) returns(uint256 id)
func (standingETHTID *StandingETHTID) UnpackCreateStanding(data []byte) (*big.Int, error) {
	out, err := standingETHTID.abi.Unpack("createStanding", data)
	if err != nil {
		return new(big.Int), err
	}
	out0 := abi.ConvertType(out[0], new(big.Int)).(*big.Int)
	return out0, nil
}

// PackGetBoxes is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xb3622686.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function getBoxes(uint256 first, uint256 count) view returns(bytes32[] words)
func (standingETHTID *StandingETHTID) PackGetBoxes(first *big.Int, count *big.Int) []byte {
	enc, err := standingETHTID.abi.Pack("getBoxes", first, count)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackGetBoxes is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xb3622686.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function getBoxes(uint256 first, uint256 count) view returns(bytes32[] words)
func (standingETHTID *StandingETHTID) TryPackGetBoxes(first *big.Int, count *big.Int) ([]byte, error) {
	return standingETHTID.abi.Pack("getBoxes", first, count)
}

// UnpackGetBoxes is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0xb3622686.
//
// Solidity: function getBoxes(uint256 first, uint256 count) view returns(bytes32[] words)
func (standingETHTID *StandingETHTID) UnpackGetBoxes(data []byte) ([][32]byte, error) {
	out, err := standingETHTID.abi.Unpack("getBoxes", data)
	if err != nil {
		return *new([][32]byte), err
	}
	out0 := *abi.ConvertType(out[0], new([][32]byte)).(*[][32]byte)
	return out0, nil
}

// PackGetStanding is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x53bb31ae.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function getStanding(uint256 id) view returns(bytes32[] words)
func (standingETHTID *StandingETHTID) PackGetStanding(id *big.Int) []byte {
	enc, err := standingETHTID.abi.Pack("getStanding", id)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackGetStanding is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x53bb31ae.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function getStanding(uint256 id) view returns(bytes32[] words)
func (standingETHTID *StandingETHTID) TryPackGetStanding(id *big.Int) ([]byte, error) {
	return standingETHTID.abi.Pack("getStanding", id)
}

// UnpackGetStanding is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0x53bb31ae.
//
// Solidity: function getStanding(uint256 id) view returns(bytes32[] words)
func (standingETHTID *StandingETHTID) UnpackGetStanding(data []byte) ([][32]byte, error) {
	out, err := standingETHTID.abi.Unpack("getStanding", data)
	if err != nil {
		return *new([][32]byte), err
	}
	out0 := *abi.ConvertType(out[0], new([][32]byte)).(*[][32]byte)
	return out0, nil
}

// PackMakeBox is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x8ed19b12.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function makeBox(uint256 id, (string,uint40,uint40,uint40,bool) terms, uint256[] hints) payable returns(uint256 box)
func (standingETHTID *StandingETHTID) PackMakeBox(id *big.Int, terms BoxTerms, hints []*big.Int) []byte {
	enc, err := standingETHTID.abi.Pack("makeBox", id, terms, hints)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackMakeBox is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x8ed19b12.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function makeBox(uint256 id, (string,uint40,uint40,uint40,bool) terms, uint256[] hints) payable returns(uint256 box)
func (standingETHTID *StandingETHTID) TryPackMakeBox(id *big.Int, terms BoxTerms, hints []*big.Int) ([]byte, error) {
	return standingETHTID.abi.Pack("makeBox", id, terms, hints)
}

// UnpackMakeBox is the Go binding that unpacks the parameters returned
// from invoking the contract method with ID 0x8ed19b12.
//
// Solidity: function makeBox(uint256 id, (string,uint40,uint40,uint40,bool) terms, uint256[] hints) payable returns(uint256 box)
func (standingETHTID *StandingETHTID) UnpackMakeBox(data []byte) (*big.Int, error) {
	out, err := standingETHTID.abi.Unpack("makeBox", data)
	if err != nil {
		return new(big.Int), err
	}
	out0 := abi.ConvertType(out[0], new(big.Int)).(*big.Int)
	return out0, nil
}

// PackPostpone is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xe2c312c0.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function postpone(uint256 box, uint40 closes, uint40 opens) returns()
func (standingETHTID *StandingETHTID) PackPostpone(box *big.Int, closes *big.Int, opens *big.Int) []byte {
	enc, err := standingETHTID.abi.Pack("postpone", box, closes, opens)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackPostpone is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xe2c312c0.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function postpone(uint256 box, uint40 closes, uint40 opens) returns()
func (standingETHTID *StandingETHTID) TryPackPostpone(box *big.Int, closes *big.Int, opens *big.Int) ([]byte, error) {
	return standingETHTID.abi.Pack("postpone", box, closes, opens)
}

// PackRelease is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x70d453fb.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function release(uint256 box, uint256 id, uint256 pointY, uint256 publicShareY, (uint256,uint256) part, (uint256,uint256) proof) returns()
func (standingETHTID *StandingETHTID) PackRelease(box *big.Int, id *big.Int, pointY *big.Int, publicShareY *big.Int, part Point, proof Proof) []byte {
	enc, err := standingETHTID.abi.Pack("release", box, id, pointY, publicShareY, part, proof)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackRelease is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x70d453fb.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function release(uint256 box, uint256 id, uint256 pointY, uint256 publicShareY, (uint256,uint256) part, (uint256,uint256) proof) returns()
func (standingETHTID *StandingETHTID) TryPackRelease(box *big.Int, id *big.Int, pointY *big.Int, publicShareY *big.Int, part Point, proof Proof) ([]byte, error) {
	return standingETHTID.abi.Pack("release", box, id, pointY, publicShareY, part, proof)
}

// PackReportBoxLeak is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xbea987c4.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function reportBoxLeak(uint256 box, (uint256,uint256) blindedPoint, (uint256,uint256) blindedKey, (uint256,uint256) proof) returns()
func (standingETHTID *StandingETHTID) PackReportBoxLeak(box *big.Int, blindedPoint Point, blindedKey Point, proof Proof) []byte {
	enc, err := standingETHTID.abi.Pack("reportBoxLeak", box, blindedPoint, blindedKey, proof)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackReportBoxLeak is the Go binding used to pack the parameters required for calling
// the contract method with ID 0xbea987c4.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function reportBoxLeak(uint256 box, (uint256,uint256) blindedPoint, (uint256,uint256) blindedKey, (uint256,uint256) proof) returns()
func (standingETHTID *StandingETHTID) TryPackReportBoxLeak(box *big.Int, blindedPoint Point, blindedKey Point, proof Proof) ([]byte, error) {
	return standingETHTID.abi.Pack("reportBoxLeak", box, blindedPoint, blindedKey, proof)
}

// PackReportMiss is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x12820dc8.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function reportMiss(uint256 box) returns()
func (standingETHTID *StandingETHTID) PackReportMiss(box *big.Int) []byte {
	enc, err := standingETHTID.abi.Pack("reportMiss", box)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackReportMiss is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x12820dc8.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function reportMiss(uint256 box) returns()
func (standingETHTID *StandingETHTID) TryPackReportMiss(box *big.Int) ([]byte, error) {
	return standingETHTID.abi.Pack("reportMiss", box)
}

// PackRetire is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x3790cf57.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function retire(uint256 id) returns()
func (standingETHTID *StandingETHTID) PackRetire(id *big.Int) []byte {
	enc, err := standingETHTID.abi.Pack("retire", id)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackRetire is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x3790cf57.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function retire(uint256 id) returns()
func (standingETHTID *StandingETHTID) TryPackRetire(id *big.Int) ([]byte, error) {
	return standingETHTID.abi.Pack("retire", id)
}

// PackStart is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x1b02e8a2.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function start(uint256 id, bytes32 scope, uint256[4] mpk2) returns()
func (standingETHTID *StandingETHTID) PackStart(id *big.Int, scope [32]byte, mpk2 [4]*big.Int) []byte {
	enc, err := standingETHTID.abi.Pack("start", id, scope, mpk2)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackStart is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x1b02e8a2.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function start(uint256 id, bytes32 scope, uint256[4] mpk2) returns()
func (standingETHTID *StandingETHTID) TryPackStart(id *big.Int, scope [32]byte, mpk2 [4]*big.Int) ([]byte, error) {
	return standingETHTID.abi.Pack("start", id, scope, mpk2)
}

// PackSubmitKey is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x5ee4212b.  This method will panic if any
// invalid/nil inputs are passed.
//
// Solidity: function submitKey(uint256 box, uint256 pointY, (uint256,uint256) key) returns()
func (standingETHTID *StandingETHTID) PackSubmitKey(box *big.Int, pointY *big.Int, key Point) []byte {
	enc, err := standingETHTID.abi.Pack("submitKey", box, pointY, key)
	if err != nil {
		panic(err)
	}
	return enc
}

// TryPackSubmitKey is the Go binding used to pack the parameters required for calling
// the contract method with ID 0x5ee4212b.  This method will return an error
// if any inputs are invalid/nil.
//
// Solidity: function submitKey(uint256 box, uint256 pointY, (uint256,uint256) key) returns()
func (standingETHTID *StandingETHTID) TryPackSubmitKey(box *big.Int, pointY *big.Int, key Point) ([]byte, error) {
	return standingETHTID.abi.Pack("submitKey", box, pointY, key)
}

// StandingETHTIDBoxLeaked represents a BoxLeaked event raised by the StandingETHTID contract.
type StandingETHTIDBoxLeaked struct {
	Box          *big.Int
	Link         Link
	Sender       common.Address
	BlindedPoint [32]byte
	BlindedKey   [32]byte
	Proof        Proof
	Bounty       *big.Int
	Raw          *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDBoxLeakedEventName = "BoxLeaked"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDBoxLeaked) ContractEventName() string {
	return StandingETHTIDBoxLeakedEventName
}

// UnpackBoxLeakedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event BoxLeaked(uint256 indexed box, (uint40,uint40) link, address sender, bytes32 blindedPoint, bytes32 blindedKey, (uint256,uint256) proof, uint96 bounty)
func (standingETHTID *StandingETHTID) UnpackBoxLeakedEvent(log *types.Log) (*StandingETHTIDBoxLeaked, error) {
	event := "BoxLeaked"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDBoxLeaked)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDBoxMade represents a BoxMade event raised by the StandingETHTID contract.
type StandingETHTIDBoxMade struct {
	Box     *big.Int
	Link    Link
	Officer common.Address
	Terms   BoxTerms
	Reward  *big.Int
	Raw     *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDBoxMadeEventName = "BoxMade"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDBoxMade) ContractEventName() string {
	return StandingETHTIDBoxMadeEventName
}

// UnpackBoxMadeEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event BoxMade(uint256 indexed box, (uint40,uint40) link, address officer, (string,uint40,uint40,uint40,bool) terms, uint96 reward)
func (standingETHTID *StandingETHTID) UnpackBoxMadeEvent(log *types.Log) (*StandingETHTIDBoxMade, error) {
	event := "BoxMade"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDBoxMade)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDCancelled represents a Cancelled event raised by the StandingETHTID contract.
type StandingETHTIDCancelled struct {
	Box     *big.Int
	Link    Link
	Officer common.Address
	Raw     *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDCancelledEventName = "Cancelled"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDCancelled) ContractEventName() string {
	return StandingETHTIDCancelledEventName
}

// UnpackCancelledEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Cancelled(uint256 indexed box, (uint40,uint40) link, address officer)
func (standingETHTID *StandingETHTID) UnpackCancelledEvent(log *types.Log) (*StandingETHTIDCancelled, error) {
	event := "Cancelled"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDCancelled)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDChartered represents a Chartered event raised by the StandingETHTID contract.
type StandingETHTIDChartered struct {
	Id      *big.Int
	Link    Link
	Sender  common.Address
	Charter Charter
	Raw     *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDCharteredEventName = "Chartered"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDChartered) ContractEventName() string {
	return StandingETHTIDCharteredEventName
}

// UnpackCharteredEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Chartered(uint256 indexed id, (uint40,uint40) link, address sender, (string,(uint16,uint16,uint16,uint16),uint96,(uint40,uint40,uint40,uint40,uint40,uint40),(uint96,uint16,uint32,uint32),uint64,address[],address[]) charter)
func (standingETHTID *StandingETHTID) UnpackCharteredEvent(log *types.Log) (*StandingETHTIDChartered, error) {
	event := "Chartered"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDChartered)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDConfirmed represents a Confirmed event raised by the StandingETHTID contract.
type StandingETHTIDConfirmed struct {
	Id          *big.Int
	Link        Link
	Member      common.Address
	Scope       [32]byte
	PublicShare [32]byte
	Share2      [4]*big.Int
	Proof       Proof
	Raw         *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDConfirmedEventName = "Confirmed"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDConfirmed) ContractEventName() string {
	return StandingETHTIDConfirmedEventName
}

// UnpackConfirmedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Confirmed(uint256 indexed id, (uint40,uint40) link, address member, bytes32 scope, bytes32 publicShare, uint256[4] share2, (uint256,uint256) proof)
func (standingETHTID *StandingETHTID) UnpackConfirmedEvent(log *types.Log) (*StandingETHTIDConfirmed, error) {
	event := "Confirmed"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDConfirmed)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDKeySubmitted represents a KeySubmitted event raised by the StandingETHTID contract.
type StandingETHTIDKeySubmitted struct {
	Box    *big.Int
	Link   Link
	Sender common.Address
	Key    [32]byte
	Raw    *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDKeySubmittedEventName = "KeySubmitted"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDKeySubmitted) ContractEventName() string {
	return StandingETHTIDKeySubmittedEventName
}

// UnpackKeySubmittedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event KeySubmitted(uint256 indexed box, (uint40,uint40) link, address sender, bytes32 key)
func (standingETHTID *StandingETHTID) UnpackKeySubmittedEvent(log *types.Log) (*StandingETHTIDKeySubmitted, error) {
	event := "KeySubmitted"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDKeySubmitted)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDMissed represents a Missed event raised by the StandingETHTID contract.
type StandingETHTIDMissed struct {
	Box       *big.Int
	Link      Link
	Sender    common.Address
	Forfeited uint64
	Raw       *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDMissedEventName = "Missed"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDMissed) ContractEventName() string {
	return StandingETHTIDMissedEventName
}

// UnpackMissedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Missed(uint256 indexed box, (uint40,uint40) link, address sender, uint64 forfeited)
func (standingETHTID *StandingETHTID) UnpackMissedEvent(log *types.Log) (*StandingETHTIDMissed, error) {
	event := "Missed"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDMissed)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDPostponed represents a Postponed event raised by the StandingETHTID contract.
type StandingETHTIDPostponed struct {
	Box     *big.Int
	Link    Link
	Officer common.Address
	Closes  *big.Int
	Opens   *big.Int
	Raw     *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDPostponedEventName = "Postponed"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDPostponed) ContractEventName() string {
	return StandingETHTIDPostponedEventName
}

// UnpackPostponedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Postponed(uint256 indexed box, (uint40,uint40) link, address officer, uint40 closes, uint40 opens)
func (standingETHTID *StandingETHTID) UnpackPostponedEvent(log *types.Log) (*StandingETHTIDPostponed, error) {
	event := "Postponed"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDPostponed)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDReleased represents a Released event raised by the StandingETHTID contract.
type StandingETHTIDReleased struct {
	Box    *big.Int
	Link   Link
	Member common.Address
	Part   [32]byte
	Proof  Proof
	Raw    *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDReleasedEventName = "Released"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDReleased) ContractEventName() string {
	return StandingETHTIDReleasedEventName
}

// UnpackReleasedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Released(uint256 indexed box, (uint40,uint40) link, address member, bytes32 part, (uint256,uint256) proof)
func (standingETHTID *StandingETHTID) UnpackReleasedEvent(log *types.Log) (*StandingETHTIDReleased, error) {
	event := "Released"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDReleased)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDRetired represents a Retired event raised by the StandingETHTID contract.
type StandingETHTIDRetired struct {
	Id      *big.Int
	Link    Link
	Officer common.Address
	Until   *big.Int
	Raw     *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDRetiredEventName = "Retired"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDRetired) ContractEventName() string {
	return StandingETHTIDRetiredEventName
}

// UnpackRetiredEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Retired(uint256 indexed id, (uint40,uint40) link, address officer, uint40 until)
func (standingETHTID *StandingETHTID) UnpackRetiredEvent(log *types.Log) (*StandingETHTIDRetired, error) {
	event := "Retired"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDRetired)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// StandingETHTIDStarted represents a Started event raised by the StandingETHTID contract.
type StandingETHTIDStarted struct {
	Id     *big.Int
	Link   Link
	Sender common.Address
	Scope  [32]byte
	Raw    *types.Log // Blockchain specific contextual infos
}

const StandingETHTIDStartedEventName = "Started"

// ContractEventName returns the user-defined event name.
func (StandingETHTIDStarted) ContractEventName() string {
	return StandingETHTIDStartedEventName
}

// UnpackStartedEvent is the Go binding that unpacks the event data emitted
// by contract.
//
// Solidity: event Started(uint256 indexed id, (uint40,uint40) link, address sender, bytes32 scope)
func (standingETHTID *StandingETHTID) UnpackStartedEvent(log *types.Log) (*StandingETHTIDStarted, error) {
	event := "Started"
	if len(log.Topics) == 0 {
		return nil, bind.ErrNoEventSignature
	}
	if log.Topics[0] != standingETHTID.abi.Events[event].ID {
		return nil, bind.ErrEventSignatureMismatch
	}
	out := new(StandingETHTIDStarted)
	if len(log.Data) > 0 {
		if err := standingETHTID.abi.UnpackIntoInterface(out, event, log.Data); err != nil {
			return nil, err
		}
	}
	var indexed abi.Arguments
	for _, arg := range standingETHTID.abi.Events[event].Inputs {
		if arg.Indexed {
			indexed = append(indexed, arg)
		}
	}
	if err := abi.ParseTopics(out, indexed, log.Topics[1:]); err != nil {
		return nil, err
	}
	out.Raw = log
	return out, nil
}

// UnpackError attempts to decode the provided error data using user-defined
// error definitions.
func (standingETHTID *StandingETHTID) UnpackError(raw []byte) (any, error) {
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["BadDates"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackBadDatesError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["BadKeyTerms"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackBadKeyTermsError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["BadOfficers"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackBadOfficersError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["BoxCancelled"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackBoxCancelledError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["NoMoreBoxes"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackNoMoreBoxesError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["NotAnOfficer"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackNotAnOfficerError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["NotBonded"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackNotBondedError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["NotCancellable"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackNotCancellableError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["NotContinuing"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackNotContinuingError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["NotInOffice"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackNotInOfficeError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["NotMissed"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackNotMissedError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["NotServing"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackNotServingError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["TooFewConfirmed"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackTooFewConfirmedError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["TooManyCouncils"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackTooManyCouncilsError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["UnknownBox"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackUnknownBoxError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["WeakerSuccessor"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackWeakerSuccessorError(raw[4:])
	}
	if bytes.Equal(raw[:4], standingETHTID.abi.Errors["WrongKey"].ID.Bytes()[:4]) {
		return standingETHTID.UnpackWrongKeyError(raw[4:])
	}
	return nil, errors.New("Unknown error")
}

// StandingETHTIDBadDates represents a BadDates error raised by the StandingETHTID contract.
type StandingETHTIDBadDates struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BadDates()
func StandingETHTIDBadDatesErrorID() common.Hash {
	return common.HexToHash("0x5928148aba5efbf3e6f4da1d684cfa547cf031431e133fb12ce3aa9fd7de7275")
}

// UnpackBadDatesError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BadDates()
func (standingETHTID *StandingETHTID) UnpackBadDatesError(raw []byte) (*StandingETHTIDBadDates, error) {
	out := new(StandingETHTIDBadDates)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "BadDates", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDBadKeyTerms represents a BadKeyTerms error raised by the StandingETHTID contract.
type StandingETHTIDBadKeyTerms struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BadKeyTerms()
func StandingETHTIDBadKeyTermsErrorID() common.Hash {
	return common.HexToHash("0x11bf9ca0d80bd5c2e4d857ff494387f3dc2841dd610fbd42d3570669cd6de3f7")
}

// UnpackBadKeyTermsError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BadKeyTerms()
func (standingETHTID *StandingETHTID) UnpackBadKeyTermsError(raw []byte) (*StandingETHTIDBadKeyTerms, error) {
	out := new(StandingETHTIDBadKeyTerms)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "BadKeyTerms", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDBadOfficers represents a BadOfficers error raised by the StandingETHTID contract.
type StandingETHTIDBadOfficers struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BadOfficers()
func StandingETHTIDBadOfficersErrorID() common.Hash {
	return common.HexToHash("0x383d3ecd361946e1d3f3bb6caa84830345d25dab3fb408a2e9575aa615fba4db")
}

// UnpackBadOfficersError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BadOfficers()
func (standingETHTID *StandingETHTID) UnpackBadOfficersError(raw []byte) (*StandingETHTIDBadOfficers, error) {
	out := new(StandingETHTIDBadOfficers)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "BadOfficers", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDBoxCancelled represents a BoxCancelled error raised by the StandingETHTID contract.
type StandingETHTIDBoxCancelled struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error BoxCancelled()
func StandingETHTIDBoxCancelledErrorID() common.Hash {
	return common.HexToHash("0x7f39a456a1ebf9a0e1dd3174354efba3f3fb8ffeb039163f711327e017452ed0")
}

// UnpackBoxCancelledError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error BoxCancelled()
func (standingETHTID *StandingETHTID) UnpackBoxCancelledError(raw []byte) (*StandingETHTIDBoxCancelled, error) {
	out := new(StandingETHTIDBoxCancelled)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "BoxCancelled", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDNoMoreBoxes represents a NoMoreBoxes error raised by the StandingETHTID contract.
type StandingETHTIDNoMoreBoxes struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NoMoreBoxes()
func StandingETHTIDNoMoreBoxesErrorID() common.Hash {
	return common.HexToHash("0xe307d8ee1c29d49dd7bcb848a4002c7c41b04f8219cbc4b7f22282305374a61f")
}

// UnpackNoMoreBoxesError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NoMoreBoxes()
func (standingETHTID *StandingETHTID) UnpackNoMoreBoxesError(raw []byte) (*StandingETHTIDNoMoreBoxes, error) {
	out := new(StandingETHTIDNoMoreBoxes)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "NoMoreBoxes", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDNotAnOfficer represents a NotAnOfficer error raised by the StandingETHTID contract.
type StandingETHTIDNotAnOfficer struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotAnOfficer()
func StandingETHTIDNotAnOfficerErrorID() common.Hash {
	return common.HexToHash("0x37ad7eee831b2013046f6d385cc9446c3ee0a490ee439920e272ab201fc0028e")
}

// UnpackNotAnOfficerError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotAnOfficer()
func (standingETHTID *StandingETHTID) UnpackNotAnOfficerError(raw []byte) (*StandingETHTIDNotAnOfficer, error) {
	out := new(StandingETHTIDNotAnOfficer)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "NotAnOfficer", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDNotBonded represents a NotBonded error raised by the StandingETHTID contract.
type StandingETHTIDNotBonded struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotBonded()
func StandingETHTIDNotBondedErrorID() common.Hash {
	return common.HexToHash("0xd43b2e058148215fb267604f4f1d49438ee77a8ab2f4f15261b1e43d4ecad8f2")
}

// UnpackNotBondedError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotBonded()
func (standingETHTID *StandingETHTID) UnpackNotBondedError(raw []byte) (*StandingETHTIDNotBonded, error) {
	out := new(StandingETHTIDNotBonded)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "NotBonded", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDNotCancellable represents a NotCancellable error raised by the StandingETHTID contract.
type StandingETHTIDNotCancellable struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotCancellable()
func StandingETHTIDNotCancellableErrorID() common.Hash {
	return common.HexToHash("0x67909b15c5579773edf3ca8489fcce86368952003a11ec96226743e538147713")
}

// UnpackNotCancellableError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotCancellable()
func (standingETHTID *StandingETHTID) UnpackNotCancellableError(raw []byte) (*StandingETHTIDNotCancellable, error) {
	out := new(StandingETHTIDNotCancellable)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "NotCancellable", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDNotContinuing represents a NotContinuing error raised by the StandingETHTID contract.
type StandingETHTIDNotContinuing struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotContinuing()
func StandingETHTIDNotContinuingErrorID() common.Hash {
	return common.HexToHash("0x61a806b4c7580e20bc5c6ba0bdcc1a1ef1e283e9e68cd16420c0bed744b1aa4a")
}

// UnpackNotContinuingError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotContinuing()
func (standingETHTID *StandingETHTID) UnpackNotContinuingError(raw []byte) (*StandingETHTIDNotContinuing, error) {
	out := new(StandingETHTIDNotContinuing)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "NotContinuing", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDNotInOffice represents a NotInOffice error raised by the StandingETHTID contract.
type StandingETHTIDNotInOffice struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotInOffice()
func StandingETHTIDNotInOfficeErrorID() common.Hash {
	return common.HexToHash("0x122c2f8da1d0feb3b71a0e3a6d661614315823f206ea389c347ef43405961fef")
}

// UnpackNotInOfficeError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotInOffice()
func (standingETHTID *StandingETHTID) UnpackNotInOfficeError(raw []byte) (*StandingETHTIDNotInOffice, error) {
	out := new(StandingETHTIDNotInOffice)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "NotInOffice", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDNotMissed represents a NotMissed error raised by the StandingETHTID contract.
type StandingETHTIDNotMissed struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotMissed()
func StandingETHTIDNotMissedErrorID() common.Hash {
	return common.HexToHash("0x64e8ee3b7b1c6781f15fd0498491a491f1d16da3f3046810a402ec70c894d21b")
}

// UnpackNotMissedError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotMissed()
func (standingETHTID *StandingETHTID) UnpackNotMissedError(raw []byte) (*StandingETHTIDNotMissed, error) {
	out := new(StandingETHTIDNotMissed)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "NotMissed", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDNotServing represents a NotServing error raised by the StandingETHTID contract.
type StandingETHTIDNotServing struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error NotServing()
func StandingETHTIDNotServingErrorID() common.Hash {
	return common.HexToHash("0x5f4a6d575edb3bbf041f26fe24ab4c75da3d0613dc815ca1db36f2658e6a6189")
}

// UnpackNotServingError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error NotServing()
func (standingETHTID *StandingETHTID) UnpackNotServingError(raw []byte) (*StandingETHTIDNotServing, error) {
	out := new(StandingETHTIDNotServing)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "NotServing", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDTooFewConfirmed represents a TooFewConfirmed error raised by the StandingETHTID contract.
type StandingETHTIDTooFewConfirmed struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error TooFewConfirmed()
func StandingETHTIDTooFewConfirmedErrorID() common.Hash {
	return common.HexToHash("0x9978f2fe667e0fa52dc99c3607c797117c818b4ddc34bf31672a23d7a94424ca")
}

// UnpackTooFewConfirmedError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error TooFewConfirmed()
func (standingETHTID *StandingETHTID) UnpackTooFewConfirmedError(raw []byte) (*StandingETHTIDTooFewConfirmed, error) {
	out := new(StandingETHTIDTooFewConfirmed)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "TooFewConfirmed", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDTooManyCouncils represents a TooManyCouncils error raised by the StandingETHTID contract.
type StandingETHTIDTooManyCouncils struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error TooManyCouncils()
func StandingETHTIDTooManyCouncilsErrorID() common.Hash {
	return common.HexToHash("0x8261af88f630c86db516d53f5a9a7a02cf6ad1f6f0a41f8656a0a25010d5fb95")
}

// UnpackTooManyCouncilsError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error TooManyCouncils()
func (standingETHTID *StandingETHTID) UnpackTooManyCouncilsError(raw []byte) (*StandingETHTIDTooManyCouncils, error) {
	out := new(StandingETHTIDTooManyCouncils)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "TooManyCouncils", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDUnknownBox represents a UnknownBox error raised by the StandingETHTID contract.
type StandingETHTIDUnknownBox struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error UnknownBox()
func StandingETHTIDUnknownBoxErrorID() common.Hash {
	return common.HexToHash("0x84537b47cb6759022f5956443d12408a6205b72232375d563ea1ae210101387a")
}

// UnpackUnknownBoxError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error UnknownBox()
func (standingETHTID *StandingETHTID) UnpackUnknownBoxError(raw []byte) (*StandingETHTIDUnknownBox, error) {
	out := new(StandingETHTIDUnknownBox)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "UnknownBox", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDWeakerSuccessor represents a WeakerSuccessor error raised by the StandingETHTID contract.
type StandingETHTIDWeakerSuccessor struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error WeakerSuccessor()
func StandingETHTIDWeakerSuccessorErrorID() common.Hash {
	return common.HexToHash("0x966ed38efcd5cb3e0cfe6869e9d24467cff4bf0c53ecec7176571ae8437b5d0c")
}

// UnpackWeakerSuccessorError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error WeakerSuccessor()
func (standingETHTID *StandingETHTID) UnpackWeakerSuccessorError(raw []byte) (*StandingETHTIDWeakerSuccessor, error) {
	out := new(StandingETHTIDWeakerSuccessor)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "WeakerSuccessor", raw); err != nil {
		return nil, err
	}
	return out, nil
}

// StandingETHTIDWrongKey represents a WrongKey error raised by the StandingETHTID contract.
type StandingETHTIDWrongKey struct {
}

// ErrorID returns the hash of canonical representation of the error's signature.
//
// Solidity: error WrongKey()
func StandingETHTIDWrongKeyErrorID() common.Hash {
	return common.HexToHash("0x431e1648a34967438c59d270c2fe60b42c1cb992d5b89e77502b83e8baa63405")
}

// UnpackWrongKeyError is the Go binding used to decode the provided
// error data into the corresponding Go error struct.
//
// Solidity: error WrongKey()
func (standingETHTID *StandingETHTID) UnpackWrongKeyError(raw []byte) (*StandingETHTIDWrongKey, error) {
	out := new(StandingETHTIDWrongKey)
	if err := standingETHTID.abi.UnpackIntoInterface(out, "WrongKey", raw); err != nil {
		return nil, err
	}
	return out, nil
}
