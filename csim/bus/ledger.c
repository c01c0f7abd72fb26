#include "bus/ledger.h"

#include <stdlib.h>

static void tell(const Ledger *ledger, Event event) {
  if (ledger->observer) ledger->observer(ledger->observer_context, &event);
}

// Returns the finding to fill in, or NULL when enough are kept. The last place goes to the worst
// case, and a violation displaces what is only unresolved.
static Finding *record(Ledger *ledger, Rule rule, Time time, bool unresolved, bool worst) {
  Check *check = &ledger->checks[rule];
  tell(ledger,
       (Event){.kind = EVENT_FINDING, .time = time, .rule = rule, .unresolved = unresolved});
  if (unresolved) {
    check->unresolved++;
    if (check->violations) return NULL;
  } else if (check->violations++ == 0) {
    check->kept = 0;
  }
  if (check->kept < KEPT_FINDINGS) {
    check->kept++;
  } else if (!worst) {
    return NULL;
  }
  Finding *finding = &check->findings[check->kept - 1];
  *finding = (Finding){
      .time = time, .unresolved = unresolved, .during = ledger->during, .after = ledger->after};
  ledger->unlabelled |= ledger->during.op == OP_NONE;
  return finding;
}

static bool is_tighter(const Measurement *a, const Measurement *b) {
  return (__int128)(a->to - a->from) * (b->limit + b->taken_off) <
         (__int128)(b->to - b->from) * (a->limit + a->taken_off);
}

void ledger_measure(Ledger *ledger, const Measurement *measurement) {
  Check *check = &ledger->checks[measurement->rule];
  Time slack = measured_slack(measurement);
  bool worst = !check->measured || slack < measured_slack(&check->worst);
  bool paced = !measurement->self_paced && !measurement->at_most &&
               measurement->limit + measurement->taken_off > 0;
  check->count++;
  check->measured = true;
  if (worst) check->worst = *measurement;
  if (paced && (!check->any_paced || is_tighter(measurement, &check->tightest))) {
    check->tightest = *measurement;
    check->any_paced = true;
  }
  bool too_close = measurement->resolution > 0 && llabs(slack) <= measurement->resolution;
  if (slack >= 0 && !too_close) return;
  Finding *finding =
      record(ledger, measurement->rule, measurement->to, too_close || measurement->doubtful, worst);
  if (!finding) return;
  finding->timed = true;
  finding->measurement = *measurement;
}

void ledger_fail(Ledger *ledger, Rule rule, Time time, const char *format, ...) {
  ledger_pass(ledger, rule);
  Finding *finding = record(ledger, rule, time, false, false);
  if (!finding) return;
  va_list arguments;
  va_start(arguments, format);
  vprint_into(finding->message, sizeof finding->message, format, arguments);
  va_end(arguments);
}

void ledger_doubt(Ledger *ledger, Rule rule, Time time, const char *message) {
  ledger_pass(ledger, rule);
  Finding *finding = record(ledger, rule, time, true, false);
  if (finding) PRINT_INTO(finding->message, "%s", message);
}

void ledger_begin_operation(Ledger *ledger) {
  if (ledger->during.op != OP_NONE && ledger->during.op != OP_READ_STATUS)
    ledger->after = ledger->during;
  ledger->during = (Outcome){0};
}

void ledger_end_operation(Ledger *ledger, Time time, const Outcome *outcome) {
  for (Rule rule = RULE_E_CYCLE; ledger->unlabelled && rule < RULE_COUNT; rule++) {
    Check *check = &ledger->checks[rule];
    for (int i = 0; i < check->kept; i++) {
      if (check->findings[i].during.op == OP_NONE) check->findings[i].during = *outcome;
    }
  }
  ledger->unlabelled = false;
  ledger->during = *outcome;
  tell(ledger, (Event){.kind = EVENT_OPERATION, .time = time, .outcome = outcome});
}

void ledger_narrate(Ledger *ledger, Time time, const char *format, ...) {
  if (!ledger->observer) return;
  char text[64];
  va_list arguments;
  va_start(arguments, format);
  vprint_into(text, sizeof text, format, arguments);
  va_end(arguments);
  tell(ledger, (Event){.kind = EVENT_BUS, .time = time, .text = text});
}
