//go:build unix

package test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/internal/web"
)

func TestSecretsAppearNowhere(t *testing.T) {
	t.Parallel()
	const brokerPassword, wrongPassword = "password-of-the-broker", "mistyped-password"
	plc := testserver.StartOPCUA(t, testserver.OPCUAOptions{LoginOnly: true, Modes: []string{"SignAndEncrypt"}})
	broker, db := testserver.StartMosquitto(t, testserver.MosquittoOptions{Username: "cell", Password: brokerPassword}), startDatabase(t)
	plc.Park(t, plcMotion(1))
	// Each secret comes by another way: in the file, from the environment, and from a file of its own.
	logins := func(plcPassword, mqttPassword, influxToken string) setup {
		return setup{
			top: []string{
				fmt.Sprintf("influxdb: {url: %q, bucket: %s, token: %q}", db.URL, db.Bucket, influxToken),
				fmt.Sprintf("mes: {broker: %q, username: cell, password: %q}", broker.URL, mqttPassword),
			},
			sources: []string{
				fmt.Sprintf("  - {name: gateway, mqtt: {broker: %q, username: cell, password_file: password}}", broker.URL),
				fmt.Sprintf("  - {name: plc, opcua: {endpoint: %q, server_fingerprint: \"%x\", username: %s, password: %s}}",
					plc.Endpoint, sha256.Sum256(plc.Certificate.Raw), testserver.OPCUAUsername, plcPassword),
			},
			axes: []string{jsonAxis("x"), plcAxis("y", "plc")},
		}
	}
	d := newDaemon(t, logins(testserver.OPCUAPassword, "${PASSWORD}", db.Token))
	d.env = []string{"PASSWORD=" + brokerPassword}
	d.write("password", brokerPassword+"\n")
	published := broker.Subscribe("#")

	var shown []string
	look := func() {
		for _, path := range []string{"/", "/api/v1/axes", "/api/v1/axes/mill/y", "/api/v1/axes/mill/y/trend", "/api/v1/history",
			"/api/v1/history.csv", "/api/v1/status", "/healthz", "/readyz", "/metrics"} {
			shown = append(shown, d.get(path))
		}
		for _, args := range [][]string{{"status"}, {"history"}, {"check", "--offline"}} {
			stdout, stderr := d.cli(0, args...)
			shown = append(shown, stdout, stderr)
		}
	}
	d.start("--log-level", "debug")
	d.awaitSources()
	d.awaitDelivery("mes")
	d.awaitDelivery("influxdb")
	look()

	d.write("password", wrongPassword)
	d.configure(logins(wrongPassword, wrongPassword, "writer:"+wrongPassword))
	d.reload("msg=reloaded")
	d.cli(0, "record", "lubricated", "mill/x", "guide")
	d.awaitSource(0, web.Down)
	d.awaitSource(1, web.Down)
	d.awaitBacklog("influxdb")
	look()
	stdout, stderr := d.cli(1, "check")
	shown = append(shown, stdout, stderr)

	// A secret where none belongs must not come back in the error.
	address := strings.TrimPrefix(broker.URL, "tcp://")
	d.configure(oneAxis(broker, fmt.Sprintf("mes: {broker: \"tcp://cell:%s@%s\", pasword: %[1]s}", wrongPassword, address),
		fmt.Sprintf("influxdb: {url: %q, bucket: machines, token: [%s]}", db.URL, wrongPassword)))
	d.reload("the reload failed")
	stdout, stderr = d.cli(2, "check", "--json")
	shown = append(shown, stdout, stderr, d.get("/api/v1/status"))
	d.stop()

	store, err := os.ReadFile(filepath.Join(d.dir, "state", "axislife.db"))
	must(t, err)
	shown = append(shown, d.Output(), string(store))
	for _, message := range published.Await(1) {
		shown = append(shown, message.Payload)
	}
	_, influxPassword, _ := strings.Cut(db.Token, ":")
	for _, secret := range []string{testserver.OPCUAPassword, brokerPassword, wrongPassword, influxPassword, d.token} {
		for line := range strings.Lines(strings.Join(shown, "\n")) {
			if strings.Contains(line, secret) {
				t.Errorf("%s is in %.300q", secret, line)
			}
		}
	}
}
