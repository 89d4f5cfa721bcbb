package premise

import (
	"context"
	"sort"
)

// Triple is a subject and a statement about it. Its texts last until the next is read.
type Triple struct {
	Subject, Arc            *Form
	SubjectText, ObjectText []byte
	// NewSubject is false only if the subject is that of the triple before.
	NewSubject bool
	Position   Position
}

// Entry is a subject, or a statement about the last subject.
type Entry struct {
	Form     *Form
	Text     []byte
	position Position
}

// Reading has ways to make Each quicker. Either may be nil.
type Reading struct {
	// Wants chooses the statements by their forms.
	Wants func(*Form) bool
	// Preview is shown the entries some dozens at a time, just before their use.
	Preview func([]Entry)
}

// formsOf returns a frame's forms, with nil for those of unwanted statements. It returns none if all are unwanted.
func (s *Spool) formsOf(list []byte, wants func(*Form) bool) (forms []*Form, err error) {
	anyWanted := false
	for len(list) > 0 {
		var text []byte
		text, list = cutText(list)
		form := s.byText[string(text)]
		if form == nil {
			if form, err = parseForm(text); err != nil {
				return nil, err
			}
			form.Number = len(s.byText)
			s.byText[string(text)] = form
		}
		if form.Predicate != "" && wants != nil && !wants(form) {
			form = nil
		}
		forms, anyWanted = append(forms, form), anyWanted || form != nil && form.Predicate != ""
	}
	if !anyWanted {
		return nil, nil
	}
	return forms, nil
}

// Each calls use for each triple, in the order of the export. It waits for more until End is called.
func (s *Spool) Each(ctx context.Context, reading Reading, use func(*Triple) error) error {
	for i := 0; ctx.Err() == nil; i++ {
		if i == len(s.starts)-1 {
			if more, err := s.nextFrame(ctx); !more {
				return err
			}
		}
		if err := s.eachInFrame(i, reading, use); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// At calls use for one triple. It must not be called from within Each.
func (s *Spool) At(position Position, use func(*Triple)) error {
	frame := sort.Search(len(s.starts), func(i int) bool { return s.starts[i] > int64(position) }) - 1
	return s.eachInFrame(frame, Reading{}, func(t *Triple) error {
		if t.Position == position {
			use(t)
		}
		return nil
	})
}

func (s *Spool) eachInFrame(i int, reading Reading, use func(*Triple) error) error {
	end := s.starts[i+1]
	frame, err := s.read(s.starts[i], uint64(end-s.starts[i]))
	if err != nil {
		return err
	}
	bodyStart := headerSize + order.Uint64(frame)
	forms, err := s.formsOf(frame[headerSize:bodyStart], reading.Wants)
	if forms == nil {
		return err
	}
	var t Triple
	for body := frame[bodyStart:]; len(body) > 0; {
		var entries []Entry
		if entries, body = cutEntries(s.entries[:], forms, body, Position(end)); body == nil {
			return errDamaged
		}
		if reading.Preview != nil {
			reading.Preview(entries)
		}
		for i := range entries {
			switch e := &entries[i]; {
			case e.Form.Predicate == "":
				t.Subject, t.SubjectText, t.NewSubject = e.Form, e.Text, true
			case t.Subject == nil:
				return errDamaged
			default:
				t.Arc, t.ObjectText, t.Position = e.Form, e.Text, e.position
				if err := use(&t); err != nil {
					return err
				}
				t.NewSubject = false
			}
		}
	}
	return nil
}

// cutEntries fills room from the start of a frame's body. It returns a nil rest if that is damaged.
func cutEntries(room []Entry, forms []*Form, body []byte, end Position) (entries []Entry, rest []byte) {
	count, afterSubject := 0, false
	for count < len(room) && len(body) > 0 {
		var text []byte
		position, number := end-Position(len(body)), uint64(body[0])
		if len(body) > 1 && body[0]|body[1] < 0x80 && 2+int(body[1]) < len(body) { // as most are
			text, body = body[2:2+int(body[1])], body[2+int(body[1]):]
		} else {
			number, body = cutNumber(body)
			text, body = cutText(body)
		}
		if body == nil || number >= uint64(len(forms)) {
			return nil, nil
		}
		form := forms[number]
		if form == nil {
			continue
		}
		if afterSubject && form.Predicate == "" { // nothing was wanted of that one
			count--
		}
		room[count], afterSubject = Entry{form, text, position}, form.Predicate == ""
		count++
	}
	return room[:count], body
}
