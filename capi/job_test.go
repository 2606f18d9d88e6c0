package capi

import (
	"strings"
	"testing"

	"pariss/core"
)

// patience is how many seconds a test waits for a job before it gives up.
const patience = 60

func freedAtEnd(t *testing.T, handle int64) int64 {
	t.Cleanup(func() { Free(max(handle, -handle)) })
	return handle
}

func startOnModel(t *testing.T, body func(*job, *core.Model) (any, error)) (jobHandle, model int64) {
	t.Helper()
	m, err := core.NewModel(core.Problem{})
	if err != nil {
		t.Fatal(err)
	}
	jobHandle, model = freedAtEnd(t, JobNew()), freedAtEnd(t, keep(share(m)))
	if _, err := launchOnModel(jobHandle, model, body); err != nil {
		t.Fatal(err)
	}
	return jobHandle, model
}

func TestPanicInAJobBecomesAnErrorAndReleasesTheModel(t *testing.T) {
	j, model := startOnModel(t, func(*job, *core.Model) (any, error) { panic("lost") })
	if state := JobWait(j, patience); state != JobFinished {
		t.Fatalf("got state %d", state)
	}
	failure := -freedAtEnd(t, JobOutcome(j))
	if ErrorCode(failure) != CodeInternal || !strings.Contains(ErrorMessage(failure), "lost") {
		t.Errorf("got code %d and message %q", ErrorCode(failure), ErrorMessage(failure))
	}
	if got := ModelDeleteRows(model, 0, 0); got != 0 {
		t.Errorf("the model is not usable: %s", ErrorMessage(-got))
	}
}

func TestModelIsBusyUntilItsJobIsCancelled(t *testing.T) {
	j, model := startOnModel(t, func(j *job, _ *core.Model) (any, error) { return j.report("hello"), nil })
	if state := JobWait(j, patience); state != JobReported {
		t.Fatalf("got state %d", state)
	}
	if got := freedAtEnd(t, ModelDeleteRows(model, 0, 0)); ErrorCode(-got) != CodeBusy {
		t.Errorf("an edit during the job returned %d", got)
	}
	Free(j)
	if got := ModelDeleteRows(model, 0, 0); got != 0 {
		t.Errorf("an edit after cancelling failed: %s", ErrorMessage(-got))
	}
}

func TestResumeCarriesTheAnswer(t *testing.T) {
	for _, stop := range []bool{false, true} {
		j, _ := startOnModel(t, func(j *job, _ *core.Model) (any, error) { return j.report(), nil })
		JobWait(j, patience)
		JobResume(j, stop)
		JobWait(j, patience)
		if got, err := lookup[bool](freedAtEnd(t, JobOutcome(j))); err != nil || got != stop {
			t.Errorf("the job heard %v (%v), want %v", got, err, stop)
		}
	}
}

func TestBadHandlesAreErrors(t *testing.T) {
	freed := OptionsNew()
	Free(freed)
	for _, handle := range []int64{0, -1, freed, freedAtEnd(t, OptionsNew())} {
		if got := freedAtEnd(t, ModelSolve(0, handle, 0, false)); got >= 0 || ErrorCode(-got) != CodeHandle {
			t.Errorf("solving handle %d returned %d", handle, got)
		}
	}
}
