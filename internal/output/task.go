package output

import "github.com/rdb2owl/rdb2owl/internal/bug"

// task is work that runs beside its caller, one piece at a time.
type task struct{ done chan error }

func (t *task) run(work func() error) {
	done := make(chan error, 1)
	t.done = done
	go func() {
		var err error
		defer func() { done <- err }()
		defer bug.Recover(&err)
		err = work()
	}()
}

func (t *task) busy() bool { return t.done != nil }

// wait returns the result of the work, or nil if there is none.
func (t *task) wait() error {
	if !t.busy() {
		return nil
	}
	err := <-t.done
	t.done = nil
	return err
}
