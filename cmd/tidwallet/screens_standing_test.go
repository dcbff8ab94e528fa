//go:build unix

package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestScreensPlayTheStandingDemoAsTheOfficer(t *testing.T) {
	longOnly(t)
	t.Parallel()
	s := newUser(t).sitsDown("demo", "--scenario", "standing")
	goOnAfter := func(said string) {
		s.on(said)
		s.on("enter go on", enter)
	}
	for _, said := range []string{"a town's officer", "have staked a deposit", "The council is in office"} {
		goOnAfter(said)
	}
	for _, said := range []string{"the first tender", "may need more time", "lacks its budget"} {
		goOnAfter(said)
		s.on("› Title", enter, enter, enter, enter, enter, enter)
		s.on("[y/N]", enter)
		s.on("To agree, answer with y")
		s.on("Pay 0.05 ETH and make this box?", "y")
	}
	goOnAfter("have sealed a bid")
	goOnAfter("asks for more time")
	s.on("› Opens", enter, enter)
	s.on("Postpone the box? [y/N]", "y")
	goOnAfter("has its new date")
	goOnAfter("is refused")
	s.on("Cancel the box? [y/N]", "y")
	goOnAfter("its reward comes back")
	goOnAfter("key holder retires")
	s.on("Leave  5:“Central office”", slices.Repeat([]string{enter}, 12)...)
	s.on("Propose this successor", "y")
	goOnAfter("Each member chose to join")
	goOnAfter("The successor is in office")
	s.on("✓ We bid €")
	for _, said := range []string{"Road salt is due", "the old date", "would have opened", "opens at its new date"} {
		goOnAfter(said)
	}
	s.on("see what happened", enter)
	s.on("Harbour lights: Cancelled", enter)
	s.ends()
}

func TestScreensPlayTheTenderWithEnterAlone(t *testing.T) {
	longOnly(t)
	t.Parallel()
	s := newUser(t).sitsDown("demo", "--scenario", "tender")
	for _, said := range []string{
		"officer of a tender", "have staked a deposit", "public key is ready", "Acme sealed", "Birch's bid is a folder",
		"Cedar posted", "Dune has no ether", "You check your inbox", "gave the secret key",
		"Elm's mail", "You open the",
	} {
		eventually(t, said, func() bool {
			shown := s.text()
			return strings.Contains(shown, said) && strings.Contains(shown, "enter go on")
		})
		if said == "Elm's mail" {
			require.Equal(t, 4, strings.Count(s.text(), "We bid"), "each whole post shows its bid")
		}
		s.on("", enter)
	}
	s.on("see what happened", "q")
	s.ends()
}

func TestScreensReportAMissRetireAndProveCustody(t *testing.T) {
	longOnly(t)
	t.Parallel()
	w := newTown(t, 3, "2/3")
	box, member := w.newBox("Roads", "3d", "--reward", "0.3eth"), w.offices[0]
	officer := w.officer.sitsDown()
	officer.on("› Town", enter)
	officer.on("You are an officer", "\x1b[C")
	officer.on("s seal", "s")
	officer.on("› Message", "We bid 12.", enter)
	officer.on("Seal and post it", "y")
	officer.on("Messages 1", escape)

	s := member.sitsDown() // attached to run
	s.choose("Wallet")
	s.choose("Prove custody")
	s.choose("Town")
	s.on("› File", "\x15", "custody.txt", enter)
	s.on("The proof is in custody.txt", escape, escape)
	verdict, _ := w.notary.exits(0, "verify", w.Council, "--attestation", member.path("custody.txt"))
	require.Contains(t, verdict, "1 of 3 proved a valid share")

	kill(w.running[1])
	kill(w.running[2])
	w.mineAt(box.opens())
	member.logs("release for box 1 confirmed")
	w.mineAt(box.opens() + w.charter.Window + 1)
	s.on("Missed: Roads", "\x1b[H")
	s.on("› Missed: Roads", enter)
	s.on("A box was missed", enter)
	s.on("loses its deposit, which is burnt", "y")
	member.logs("reportMiss confirmed")

	officer.on("Nobody earned 0.2 ETH")
	officer.agreesTo("claim")
	eventually(t, "the refund", func() bool { return !strings.Contains(officer.text(), "Nobody earned") })
	officer.on("g manage", "g")
	officer.choose("Retire the council")
	officer.on("Retire the council? [y/N]", "y")
	officer.on("You retired the council")
	require.False(t, decode[struct{ InOffice bool }](w.notary, "inspect", w.Council).InOffice)
}
