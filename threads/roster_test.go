package threads

import (
	"os/exec"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"
)

// pairOnTwoCPUs returns a pinned team within a mask of two CPUs, which starts with the given rest.
func pairOnTwoCPUs(t *testing.T, r rest) *Team {
	if runtime.GOOS != "linux" || Available() < 2 {
		t.Skip("needs CPU affinity and two CPUs")
	}
	t.Cleanup(CurrentMask()[:2].Adopt())
	lastRest.Store(&r)
	team := NewTeam(2, true)
	t.Cleanup(team.Close)
	return team
}

// leadUntil keeps offering a task until done is content with the thread that ran it.
func leadUntil(t *testing.T, team *Team, what string, done func(thread int) bool) {
	ran := 0
	task := &Task{Run: func(thread int) { ran = thread }}
	for start := time.Now(); !done(ran); team.Yield() {
		if time.Since(start) > time.Minute {
			t.Fatalf("%s did not happen", what)
		}
		team.Offer(task)
		for offered := time.Now(); time.Since(offered) < 100*time.Microsecond; {
			pause()
		}
		team.Finish(task)
	}
}

func TestAWorkerMakesWayForAnotherProcessAndComesBack(t *testing.T) {
	for thread, name := range []string{"on the leader's CPU", "on the worker's CPU"} {
		t.Run(name, func(t *testing.T) {
			team := pairOnTwoCPUs(t, rest{})
			rival := exec.CommandContext(t.Context(), "sh", "-c", "while kill -0 $PPID; do :; done")
			if err := rival.Start(); err != nil {
				t.Fatal(err)
			}
			team.roster.Lock()
			confine(rival.Process.Pid, team.roster.placement.cpus[thread:][:1])
			team.roster.Unlock()
			leadUntil(t, team, "a rest", func(int) bool { return len(allowedCPUs()) == 2 })
			_ = rival.Process.Kill()
			_ = rival.Wait()
			leadUntil(t, team, "a return", func(ran int) bool { return ran == 1 && len(allowedCPUs()) == 1 })
		})
	}
}

func TestARestPassesFromTeamToTeam(t *testing.T) {
	far := time.Now().Add(time.Hour)
	var resting *worker
	t.Run("its worker sleeps", func(t *testing.T) {
		team := pairOnTwoCPUs(t, rest{until: far, nextLook: far})
		resting = team.workers[0]
		lastRest.Store(new(rest))
		rounds := 0
		leadUntil(t, team, "the last round", func(ran int) bool {
			if ran != 0 {
				t.Fatal("the worker ran a task")
			}
			rounds++
			return rounds > 200
		})
	})
	if resting == nil {
		t.Skip("no team was formed")
	}
	if last := lastRest.Swap(nil); !last.until.Equal(far) {
		t.Errorf("the team left a rest until %v", last.until)
	}
	pool.Lock()
	defer pool.Unlock()
	if !slices.Contains(pool.idle, resting) {
		t.Error("the worker is lost to the pool")
	}
}

func TestACrowdedLeaderTellsItsWorkers(t *testing.T) {
	far := time.Now().Add(time.Hour)
	t.Cleanup(func() { lastRest.Store(nil) })
	team := pairOnTwoCPUs(t, rest{until: far, nextLook: far}) // so that the worker leaves the flag alone
	told := &team.workers[0].leaderCrowded
	told.Store(false)
	team.meter.last.at = team.meter.last.at.Add(-time.Second)
	team.meter.last.preemptions--
	if team.Yield(); !told.Load() {
		t.Error("a second was lost to another thread, and the worker was not told")
	}
}

func TestAnIdleCPUEndsARest(t *testing.T) {
	now := time.Now()
	idle := map[int]time.Duration{}
	for _, cpu := range allowedCPUs() {
		idle[cpu] = -time.Hour
	}
	team := pairOnTwoCPUs(t, rest{until: now.Add(time.Hour), lookedAt: now, nextLook: now.Add(lookInterval), idleTimes: idle})
	leadUntil(t, team, "a return", func(ran int) bool { return ran == 1 })
}

func TestAWorkerLeavesSoonAfterItIsTold(t *testing.T) {
	t.Cleanup(func() { lastRest.Store(nil) })
	team := pairOnTwoCPUs(t, rest{})
	r, far, tasks := &team.roster, time.Now().Add(time.Hour), 0
	r.Lock()
	r.rest = rest{until: far, nextLook: far} // so that it stays away
	r.Unlock()
	leadUntil(t, team, "a rest", func(ran int) bool {
		team.workers[0].leaderCrowded.Store(true)
		if tasks += ran; tasks > spinsPerYield {
			t.Fatal("the worker goes on")
		}
		r.Lock()
		defer r.Unlock()
		return !r.placement.occupied[1]
	})
}

// paperTeam returns a team of four on CPUs that do not exist. Its workers have no threads, and stay out of the pool.
func paperTeam(t *testing.T) (r *roster, closeTeam func()) {
	team := &Team{workers: []*worker{{bell: newBell()}, {bell: newBell()}, {bell: newBell()}}}
	team.roster.open(team, []int{cpuA, cpuB, cpuC, cpuD})
	closeTeam = sync.OnceFunc(func() {
		team.roster.close()
		pool.Lock()
		defer pool.Unlock()
		pool.idle = slices.DeleteFunc(pool.idle, func(w *worker) bool { return slices.Contains(team.workers, w) })
	})
	t.Cleanup(func() {
		closeTeam()
		lastRest.Store(nil)
	})
	return &team.roster, closeTeam
}

// paperTeamWithoutRecall has all its workers on duty, and a rest that does not run out for those it excuses.
func paperTeamWithoutRecall(t *testing.T) (r *roster, closeTeam func()) {
	lastRest.Store(nil)
	r, closeTeam = paperTeam(t)
	r.Lock()
	defer r.Unlock()
	r.rest.until = time.Now().Add(time.Hour)
	return r, closeTeam
}

func TestOneCrowdedCPUCostsTheNextTeamOneWorker(t *testing.T) {
	first, closeFirst := paperTeamWithoutRecall(t)
	first.excuse(2)
	closeFirst()
	second, _ := paperTeam(t)
	second.Lock()
	defer second.Unlock()
	if got, want := second.placement.open(), first.placement.open(); len(got) != 2 || !slices.Equal(got, want) {
		t.Errorf("no workers on %v, want %v", got, want)
	}
}

func TestARestRunsOutWithoutDrivingTheLeaderAway(t *testing.T) {
	lastRest.Store(nil)
	r, _ := paperTeam(t)
	vacated := r.placement.cpus[2]
	r.leaderCPU.Store(int64(vacated))
	r.excuse(2)
	r.Lock()
	if r.rest.length != shortestRest {
		t.Errorf("a rest of %v began", r.rest.length)
	}
	r.rest.until = time.Now()
	r.Unlock()
	r.recall(nil)
	r.Lock()
	defer r.Unlock()
	if !r.placement.occupied[2] || !slices.Contains(r.placement.open(), vacated) {
		t.Errorf("threads are on %v, of which %v; the leader was on %d", r.placement.cpus, r.placement.occupied, vacated)
	}
}

func TestALeaderSaysOnceThatAllItsWorkersRest(t *testing.T) {
	r, _ := paperTeamWithoutRecall(t)
	calls := 0
	cancelEarlier := WhenAlone(func() { t.Error("a replaced function was called") })
	defer WhenAlone(func() { calls++ })()
	cancelEarlier()
	for k, want := range []int{0, 0, 1} {
		r.excuse(k + 1)
		r.team.Yield()
		if r.team.Yield(); calls != want {
			t.Errorf("%d calls with %d of 3 workers resting", calls, k+1)
		}
	}
	WhenAlone(func() { t.Error("a cancelled function was called") })()
	r.team.Yield()
	defer WhenAlone(func() { t.Error("called with a worker back on duty") })()
	r.recall([]int{r.placement.cpus[1]})
	r.team.Yield()
}
