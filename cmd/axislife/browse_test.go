package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/axislife/axislife/internal/browse"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/internal/uaconn"
)

func TestBrowseLeadsThroughASecureLogin(t *testing.T) {
	t.Parallel()
	server := testserver.StartOPCUA(t, testserver.OPCUAOptions{Modes: []string{"SignAndEncrypt"}, LoginOnly: true})
	server.Set(t, "X.ActPos", testserver.OPCUAValue{Number: 12.5, Unit: "mm"})
	server.Set(t, "X.Load", testserver.OPCUAValue{Number: 3})
	dir := t.TempDir()
	password := filepath.Join(dir, "password")
	if err := os.WriteFile(password, []byte(testserver.OPCUAPassword+"\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{"browse", server.Endpoint, "pos", "--state-dir", dir, "--username", testserver.OPCUAUsername, "--password-file", password}
	pin := "--server-fingerprint " + uaconn.Fingerprint(server.Certificate.Raw)
	if got := runCommand(t, args...); got.err == nil || exitCode(got.err) != exitFailed || !strings.Contains(got.err.Error(), pin) {
		t.Fatalf("an unknown server gave %v", got.err)
	}
	got := runCommand(t, append(args, strings.Fields(pin)...)...)
	want := "PATH      VALUE    TYPE    SIGNAL\nX/ActPos  12.5 mm  Double  tag: \"nsu=urn:mill;s=X.ActPos\"\n"
	if got.err != nil || got.stdout != want {
		t.Errorf("got %q, %v", got.stdout, got.err)
	}
}

func TestBrowseListsABroker(t *testing.T) {
	t.Parallel()
	broker := testserver.StartMosquitto(t, testserver.MosquittoOptions{})
	broker.PublishRetained("plant/x", `{"pos": 12.5}`)
	testserver.Eventually(t, "browse lists the tag", func() bool {
		got := runCommand(t, "browse", broker.URL, "--wait", "500ms", "--json")
		var listing browse.Listing
		if err := json.Unmarshal([]byte(got.stdout), &listing); err != nil {
			t.Fatal(got.err, err)
		}
		return len(listing.Entries) == 1 && listing.Entries[0].Topic == "plant/x" && listing.Entries[0].Tag == "pos"
	})
}

func TestBrowseRefusesWrongUsage(t *testing.T) {
	address := testserver.FreeAddress(t)
	for want, args := range map[string][]string{
		"needs a scheme": {address},
		"is for OPC UA":  {"tcp://" + address, "--security", "sign"},
		"is unknown":     {"opc.tcp://" + address, "--security", "strong"},
		"not a node id":  {"opc.tcp://" + address, "--under", "Mill"},
		"give both":      {"opc.tcp://" + address, "--key", "client.key"},
		"1 or more":      {"opc.tcp://" + address, "--limit", "0"},
	} {
		if got := runCommand(t, append([]string{"browse"}, args...)...); exitCode(got.err) != exitUsage || !strings.Contains(got.err.Error(), want) {
			t.Errorf("%v gave %v", args, got.err)
		}
	}
}
