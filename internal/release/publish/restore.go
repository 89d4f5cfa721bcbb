package publish

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/release/directory"
	"github.com/rdb2owl/rdb2owl/internal/version"
)

// Restore makes a new release with the content of a kept one, and switches to it as Run does.
// No guard objects, as going back is what was asked for, and nothing is pruned.
func Restore(ctx context.Context, dir, name string, noPatch bool) (Result, error) {
	dir = directory.Resolve(dir)
	if _, err := directory.Names(dir); err != nil { // before a mistyped directory is made
		return Result{}, errors.New("DIR has no releases: name a directory that publish has written")
	}
	return inSite(dir, "", func(s *site) (Result, error) { return s.restore(ctx, name, noPatch) })
}

func (s *site) restore(ctx context.Context, name string, noPatch bool) (Result, error) {
	kept, err := s.keptReleases()
	if err != nil {
		return Result{}, err
	}
	place, err := findRelease(kept, name)
	if err != nil {
		return Result{}, err
	}
	from := kept[place]
	if err := from.Check(ctx); err != nil {
		return Result{}, fmt.Errorf("%s cannot be restored: %w", from.Name, err)
	}
	previous, err := s.currentRelease(true) // it may be what is to be taken back
	if err != nil {
		return Result{}, err
	}
	result := Result{Release: previous.Name, Report: reportOf(&from.Manifest)}
	if sameContent(previous, from) && (!noPatch || previous.Patch == nil) && previous.Check(ctx) == nil {
		return result, nil
	}
	d := s.draftLike(from, previous)
	d.Patches = slices.ContainsFunc(kept, func(r *directory.Release) bool { return r.Patches || r.Patch != nil })
	d.options.Patches = d.Patches && !noPatch
	if err := d.copyContent(ctx, from); err != nil {
		return result, err
	}
	broughtBack, err := s.warnOfBringingBack(ctx, d, from, kept[place+1:])
	if err != nil {
		return result, err
	}
	if err = s.release(ctx, d, restoredDescriber{d, from}, &result); result.Changed {
		result.NewWarnings = append(broughtBack, result.NewWarnings...)
	}
	return result, err
}

// findRelease takes a release's name, or its path.
func findRelease(kept []*directory.Release, name string) (int, error) {
	var names []string
	named, errNamed := os.Stat(name)
	for i, r := range kept {
		stored, errStored := os.Stat(r.Dir)
		if strings.TrimPrefix(filepath.ToSlash(filepath.Clean(name)), directory.ReleasesDir+"/") == r.Name ||
			errNamed == nil && errStored == nil && os.SameFile(named, stored) {
			return i, nil
		}
		names = append(names, r.Name)
	}
	if len(names) == 0 {
		return 0, errors.New("DIR has no release whose manifest can be read")
	}
	return 0, fmt.Errorf("RELEASE is none of the releases that DIR keeps, which are %s", listReleases(names))
}

// content returns the files that do not merely describe the others.
func content(r *directory.Release) []directory.File {
	return slices.DeleteFunc(slices.Clone(r.Files), func(file directory.File) bool {
		return file.Path == voidFile || file.Path == pageFile || file.Path == directory.PatchFile
	})
}

func sameContent(a, b *directory.Release) bool {
	restoredFrom := func(r *directory.Release) string {
		if r.RestoredFrom == nil {
			return r.ID
		}
		return r.RestoredFrom.ID
	}
	return restoredFrom(a) == b.ID || restoredFrom(a) == restoredFrom(b)
}

func (s *site) draftLike(from, previous *directory.Release) *draft {
	d := &draft{options: Options{Dir: s.dir}, omitted: s.ledger.ScopeOf(from).Omitted}
	d.Dir, d.Manifest = s.path(stagingDir), from.Manifest
	d.ProgramVersion, d.Created, d.ID = version.String(), time.Now().UTC().Truncate(time.Second), uuid.New().URN()
	d.Files, d.Previous, d.Patch, d.OntologyChanged = nil, nil, nil, nil
	d.RestoredFrom, d.Publication = &directory.Predecessor{Release: from.Name, ID: from.ID}, cmp.Or(from.Publication, from.ID)
	d.follow(previous)
	return d
}

// copyContent makes hard links where it can.
func (d *draft) copyContent(ctx context.Context, from *directory.Release) error {
	if err := d.makeDirs(); err != nil {
		return err
	}
	for _, file := range content(from) {
		if isReadable(from.Path(file.Path), fileMode) && os.Link(from.Path(file.Path), d.Path(file.Path)) == nil {
			d.Files = append(d.Files, file)
			continue
		}
		if err := d.copyFile(ctx, from, file); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) copyFile(ctx context.Context, from *directory.Release, file directory.File) error {
	stored, err := os.Open(from.Path(file.Path))
	if err != nil {
		return err
	}
	defer stored.Close()
	copied := d.newFile(file.Path, output.NewCompressor(output.None))
	copied.entry = file
	if _, err := io.Copy(copied, stored); err != nil {
		copied.abandon()
		return err
	}
	return copied.close(ctx)
}
