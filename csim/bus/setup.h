// Everything that a verdict depends on besides the pin changes.
#pragma once

#include "model/glass.h"
#include "part/part.h"

typedef enum { START_COLD, START_8BIT, START_4BIT, START_HALF, START_COUNT } Start;

typedef enum {
  ORIGIN_LIVE,        // the pins are what the core drives; the model answers
  ORIGIN_SIMULATION,  // the pins are the wires, as another simulator saw them
  ORIGIN_CAPTURE,     // the pins are the wires of a real board, sampled
} Origin;

typedef struct {
  Part part;
  Panel panel;
  int64_t oscillator;
  Start start;
  Time power_on;  // NO_TIME if it is not known
  bool drop_when_busy;
  Time skew;
  Time rise_time, fall_time;  // NO_TIME if they are not given
  const char *expect[MOST_ROWS];
  int expected_rows;

  Origin origin;
  Time sample_period;  // of a capture
  unsigned wired;      // mask of the lines that are connected
  bool drive_known;    // a data line or SDA that is not floating is driven by the core
} Setup;

static inline const char *start_name(Start start) {
  return (const char *[]){"cold", "8bit", "4bit", "half"}[start];
}
