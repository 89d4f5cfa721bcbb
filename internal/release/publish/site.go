package publish

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/gofrs/flock"

	"github.com/rdb2owl/rdb2owl/internal/output"
)

// The entries of a publication folder.
const (
	currentLink = "current"
	releasesDir = "releases"
	lockFile    = ".rdb2owl-lock"
	stagingDir  = ".rdb2owl-staging"
	trashDir    = ".rdb2owl-trash"
	// nextLink becomes currentLink. While it exists, the release that it names
	// has never been current.
	nextLink = ".rdb2owl-next"
)

// A web server's user must be able to read it all, whatever cron's umask.
const (
	dirMode  = 0o755
	fileMode = 0o644
)

var (
	// ErrLocked means that another run is at work in the folder.
	ErrLocked  = errors.New("another run is publishing")
	errNotOurs = errors.New("this program cannot replace it")
)

// site is a locked publication folder.
type site struct {
	dir  string
	lock *flock.Flock
}

func openSite(dir string) (*site, error) {
	s := &site{dir: dir}
	if err := makeDirs(s.path(releasesDir)); err != nil {
		return nil, output.WriteError(dir, err)
	}
	// The kernel drops this lock with its process, so it is never stale.
	s.lock = flock.New(s.path(lockFile), flock.SetPermissions(fileMode))
	locked, err := s.lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("cannot lock %s: %w", dir, err)
	}
	if !locked {
		return nil, fmt.Errorf("%w in %s", ErrLocked, dir)
	}
	_ = os.Chmod(s.path(lockFile), fileMode) // for mirrors that copy the whole folder
	if err := s.clearRemains(); err != nil {
		_ = s.lock.Unlock()
		return nil, err
	}
	return s, nil
}

func (s *site) close() {
	_ = s.clearRemains() // else the next run will
	_ = s.lock.Unlock()
}

func (s *site) path(parts ...string) string {
	return filepath.Join(append([]string{s.dir}, parts...)...)
}

func makeDirs(dir string) error {
	if info, err := os.Stat(dir); err == nil && info.IsDir() {
		return nil
	}
	if parent := filepath.Dir(dir); parent != dir {
		if err := makeDirs(parent); err != nil {
			return err
		}
	}
	if err := os.Mkdir(dir, dirMode); err != nil {
		if info, statErr := os.Stat(dir); statErr != nil || !info.IsDir() { // another run may have been quicker
			return err
		}
	}
	return addMode(dir, dirMode)
}

// addMode keeps an inherited set-group-ID bit.
func addMode(path string, mode fs.FileMode) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	return os.Chmod(path, info.Mode()|mode)
}

// clearRemains removes what a run that died or failed has left.
func (s *site) clearRemains() error {
	if err := os.RemoveAll(s.path(trashDir)); err != nil {
		return err
	}
	next, _ := s.linkTarget(nextLink)
	if current, _ := s.linkTarget(currentLink); next != "" && next != current {
		if err := s.discard(next); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return cmp.Or(os.RemoveAll(s.path(nextLink)), os.RemoveAll(s.path(stagingDir)))
}

// linkTarget returns the release that a link names.
func (s *site) linkTarget(link string) (string, error) {
	target, err := os.Readlink(s.path(link))
	if name := filepath.Base(target); err == nil && releaseName.MatchString(name) {
		return name, nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return "", fmt.Errorf("%s is not a link to a release, and %w: move it away", s.path(link), errNotOurs)
}

// discard first moves a release out of sight, so that it is never there in part.
func (s *site) discard(name string) error {
	if err := os.Rename(s.path(releasesDir, name), s.path(trashDir)); err != nil {
		return err
	}
	return os.RemoveAll(s.path(trashDir))
}

// release is a published release. Its zero value stands for none.
type release struct {
	name, dir string
	manifest  manifest
}

func (s *site) currentRelease() (release, error) {
	name, err := s.linkTarget(currentLink)
	if name == "" {
		return release{}, err
	}
	r := release{name: name, dir: s.path(releasesDir, name)}
	if r.manifest, err = readManifest(r.dir); err != nil {
		return release{}, err
	}
	return r, nil
}

const timeLayout = "20060102T150405Z"

// A release is named by its time, and by a number if that name was taken.
var releaseName = regexp.MustCompile(`^(\d{8}T\d{6}Z)(?:-(\d{1,9}))?$`)

func splitName(name string) (stamp string, number int) {
	match := releaseName.FindStringSubmatch(name)
	number, _ = strconv.Atoi(cmp.Or(match[2], "1"))
	return match[1], number
}

// releaseNames lists what is named like a release, oldest first.
func (s *site) releaseNames() ([]string, error) {
	entries, err := os.ReadDir(s.path(releasesDir))
	var names []string
	for _, entry := range entries {
		if releaseName.MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	slices.SortFunc(names, func(a, b string) int {
		stampA, numberA := splitName(a)
		stampB, numberB := splitName(b)
		return cmp.Or(cmp.Compare(stampA, stampB), cmp.Compare(numberA, numberB))
	})
	return names, err
}

// switchTo makes the staged release current. Each step is durable before the next.
func (s *site) switchTo(started time.Time) (string, error) {
	names, err := s.releaseNames()
	if err != nil {
		return "", err
	}
	stamp := started.UTC().Format(timeLayout)
	name := stamp
	for _, other := range names {
		if otherStamp, number := splitName(other); otherStamp == stamp {
			name = stamp + "-" + strconv.Itoa(number+1)
		}
	}
	for _, step := range []func() error{
		func() error { return os.Symlink(releasesDir+"/"+name, s.path(nextLink)) },
		func() error { return output.SyncDir(s.dir) },
		func() error { return addMode(s.path(stagingDir), dirMode) },
		func() error { return output.SyncDir(s.path(stagingDir)) },
		func() error { return os.Rename(s.path(stagingDir), s.path(releasesDir, name)) },
		func() error { return output.SyncDir(s.path(releasesDir)) },
		func() error { return os.Rename(s.path(nextLink), s.path(currentLink)) },
		func() error { return output.SyncDir(s.dir) },
	} {
		if err := step(); err != nil {
			return "", output.WriteError(s.dir, err)
		}
	}
	return name, nil
}

// prune keeps current and the newest others. It leaves alone whatever has no manifest of ours.
func (s *site) prune(keep int, current string) error {
	names, err := s.releaseNames()
	if err != nil {
		return err
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		_, unreadable := readManifest(s.path(releasesDir, name))
		info, err := os.Lstat(s.path(releasesDir, name))
		return name == current || unreadable != nil || err != nil || !info.IsDir()
	})
	for _, name := range names[:max(len(names)-(keep-1), 0)] {
		if err := s.discard(name); err != nil {
			return fmt.Errorf("the release is published, but an old one could not be removed: %w", err)
		}
	}
	return nil
}
