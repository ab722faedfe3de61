package ledger

import "time"

// axesPerTurn bounds how long a checkpoint keeps a record waiting, and the memory that it takes.
const axesPerTurn = axesPerTransaction

// turn has the axes whose keys lie from one on and before another, and so side by side in
// the store. An empty until is no bound, so the zero turn has all.
type turn struct{ from, until string }

func (t turn) has(key string) bool { return key >= t.from && (t.until == "" || key < t.until) }

// turnsOf shares sorted keys evenly among as few turns as can hold them.
func turnsOf(keys []string) []turn {
	turns := make([]turn, max(1, (len(keys)+axesPerTurn-1)/axesPerTurn))
	for i := 1; i < len(turns); i++ {
		turns[i].from = keys[i*len(keys)/len(turns)]
		turns[i-1].until = turns[i].from
	}
	return turns
}

// SetUnread tells whether the reports have no reader but the encoders. A checkpoint then
// makes only those that an encoder or an event needs, and one a minute.
func (l *Ledger) SetUnread(unread bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.committer.unread = unread
}

// Turns gives how many calls of CheckpointTurn make one Checkpoint.
func (l *Ledger) Turns() int { return len(l.roster.Load().turns) }

// CheckpointTurn is Checkpoint for the next share of the axes, and CommitEvents for the rest.
func (l *Ledger) CheckpointTurn(now time.Time) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	w, turns := &l.committer, l.roster.Load().turns
	w.turn, w.turnsTaken = turns[w.turnsTaken%len(turns)], w.turnsTaken+1
	defer func() { w.turn = turn{} }()
	return l.commit(changed, now)
}
