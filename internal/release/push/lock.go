package push

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// lock keeps apart one user's runs on this machine, such as cron's. Others
// notice each other in the note, so a lock that cannot be made is no failure.
func lock(endpoint, graph string) (unlock func(), err error) {
	name := fmt.Sprintf("rdb2owl-push-%d-%.12x.lock", os.Getuid(), sha256.Sum256([]byte(endpoint+" "+graph)))
	file := flock.New(filepath.Join(os.TempDir(), name))
	if locked, err := file.TryLock(); err != nil {
		return func() {}, nil //nolint:nilerr // see above
	} else if !locked {
		return nil, ErrBusy
	}
	return func() {
		_ = os.Remove(file.Path())
		_ = file.Unlock()
	}, nil
}
