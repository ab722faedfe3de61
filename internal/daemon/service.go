package daemon

import (
	"log/slog"
	"time"

	systemd "github.com/coreos/go-systemd/v22/daemon"
)

// service tells systemd what the daemon is doing. Without systemd it does nothing.
type service struct {
	log      *slog.Logger
	watchdog time.Duration // zero where there is none
}

func newService(log *slog.Logger) service {
	watchdog, err := systemd.SdWatchdogEnabled(false)
	if err != nil {
		log.Warn("the watchdog will not be fed", "error", err)
	}
	return service{log, watchdog}
}

// pace shortens the trackers' tick where the watchdog needs feeding more often.
func (s service) pace(tick time.Duration) time.Duration {
	if s.watchdog == 0 {
		return tick
	}
	return min(tick, s.watchdog/2)
}

func (s service) ready()    { s.notify(systemd.SdNotifyReady) }
func (s service) stopping() { s.notify(systemd.SdNotifyStopping) }

func (s service) reloading() {
	s.notify(systemd.SdNotifyReloading + "\n" + systemd.SdNotifyMonotonicUsec())
}

func (s service) alive() {
	if s.watchdog > 0 {
		s.notify(systemd.SdNotifyWatchdog)
	}
}

func (s service) notify(state string) {
	if _, err := systemd.SdNotify(false, state); err != nil {
		s.log.Debug("systemd could not be notified", "error", err)
	}
}
