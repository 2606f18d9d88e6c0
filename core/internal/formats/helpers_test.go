package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pariss/core/internal/model"
)

var inf = math.Inf(1)

// readText reads a file that has no extension to go by.
func readText(t testing.TB, text string, options ReadOptions) (*model.Problem, []string, error) {
	return readProblem(t.Context(), strings.NewReader(text), "model", options)
}

func mustRead(t testing.TB, text string) *model.Problem {
	t.Helper()
	p, _, err := readText(t, text, ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// describe prints all of a problem but its name, with every double exact.
func describe(p *model.Problem) string {
	var parts []string
	if p.Maximize {
		parts = append(parts, "max")
	}
	if p.Offset != 0 {
		parts = append(parts, fmt.Sprint("offset ", p.Offset))
	}
	for i, name := range p.RowNames {
		lower, upper := p.RowLower[i], p.RowUpper[i]
		if lower == upper {
			upper = lower // an equation has one right-hand side, so one sign of zero
		}
		parts = append(parts, fmt.Sprintf("%s[%v,%v]", name, lower, upper))
	}
	for j, name := range p.ColNames {
		part := fmt.Sprintf("%v*%s[%v,%v]", p.Cost[j], name, p.ColLower[j], p.ColUpper[j])
		rows, values := p.A.Column(j)
		for k, i := range rows {
			part += fmt.Sprintf(" %s:%v", p.RowNames[i], values[k])
		}
		parts = append(parts, part)
	}
	return strings.ReplaceAll(strings.Join(parts, "; "), "+Inf", "Inf")
}

// reading is a file, the problem it holds, and part of its one warning, if any.
type reading struct{ name, text, want, warning string }

func checkReadings(t *testing.T, options ReadOptions, readings []reading) {
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			p, warnings, err := readText(t, c.text, options)
			if err != nil {
				t.Fatal(err)
			}
			checkInvariants(t, p)
			if got := describe(p); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if c.warning == "" && len(warnings) > 0 || c.warning != "" && (len(warnings) != 1 || !strings.Contains(warnings[0], c.warning)) {
				t.Errorf("warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}

// refusal is a bad file, with the line and part of the cause of its error.
type refusal struct {
	name, text string
	line       int
	cause      string
}

func checkRefusals(t *testing.T, refusals []refusal) {
	for _, c := range refusals {
		t.Run(c.name, func(t *testing.T) {
			_, _, err := readText(t, c.text, ReadOptions{})
			checkFault(t, err, c.line, c.cause)
		})
	}
}

func checkFault(t *testing.T, err error, line int, cause string) {
	t.Helper()
	fault, ok := errors.AsType[*ContentError](err)
	if !ok || fault.Line != line || !strings.Contains(fault.Cause, cause) {
		t.Errorf("got error %v, want line %d: %s", err, line, cause)
	}
}

// checkInvariants checks what model.LP promises.
func checkInvariants(t testing.TB, p *model.Problem) {
	t.Helper()
	m, n := p.A.Rows, p.A.Cols
	got := []int{len(p.RowLower), len(p.RowUpper), len(p.RowNames), len(p.Cost), len(p.ColLower), len(p.ColUpper), len(p.ColNames), len(p.A.Start) - 1, len(p.A.Value)}
	if !slices.Equal(got, []int{m, m, m, n, n, n, n, n, p.A.Nonzeros()}) {
		t.Fatalf("lengths %v for %d rows and %d columns", got, m, n)
	}
	if !allFinite(p.Cost) || !allFinite(p.A.Value) || !isFinite(p.Offset) || slices.Contains(p.A.Value, 0) {
		t.Fatal("a coefficient is infinite, or a zero is stored")
	}
	for _, bound := range slices.Concat(p.RowLower, p.RowUpper, p.ColLower, p.ColUpper) {
		if bound != model.NormalBound(bound) {
			t.Fatalf("bound %v", bound)
		}
	}
	for j := range n {
		last := int32(-1)
		rows, _ := p.A.Column(j)
		for _, i := range rows {
			if i <= last || int(i) >= m {
				t.Fatalf("column %d has rows %v", j, rows)
			}
			last = i
		}
	}
	for _, names := range [][]string{p.RowNames, p.ColNames} {
		if len(slices.Compact(slices.Sorted(slices.Values(names)))) != len(names) {
			t.Fatalf("the names %q repeat", names)
		}
	}
}
