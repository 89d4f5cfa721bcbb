package encode

import (
	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/mapping"
)

type rule struct{}

func compileRules(*mapping.Pass) []rule { return nil }

func (e *Encoder) checkRules(cell.Row) error { return nil }
