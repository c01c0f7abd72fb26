// `lcdsim run` from end to end: sources in, results out.
#pragma once

#include "run/simulation.h"

typedef struct {
  Results results;
  Design design;
  Stimulus stimulus;
  StopRule stop;
  const char *driver_library;  // NULL if there is no --driver
  Tape **tapes;
  size_t tape_count;
} Session;

// Reads and builds the design and finds its wiring. `hosted`: the caller will drive it by the API.
bool session_open(Session *session, Arena *arena, const Options *options, bool hosted,
                  Error *error);
bool session_simulate_all(Session *session, Error *error);
void session_close(Session *session);

// The two halves of one simulation, for a caller that drives it in between.
bool session_begin(Session *session, Run **runs, size_t count, Simulation *sim, Error *error);
bool session_end(Session *session, Simulation *sim, Error *error);

// Sets the stimulus's reset: as --reset says, or by name, or by trying.
bool find_reset(Session *session, Error *error);
// Judges read-window for a finished run, by simulating it again with other data outside the window.
bool judge_read_window(Session *session, Run *run, int64_t cost, Error *error);
// Simulates a finished run again and dumps the core's own signals over `spans`.
bool dump_core(Session *session, const Run *run, const Span *spans, size_t count, const char *path,
               Error *error);

bool driver_build(Session *session, Error *error);
bool driver_run(Session *session, Simulation *sim, Error *error);
