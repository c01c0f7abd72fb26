// The tests' main(): one Check suite for each file. With --list it prints their names.
#include "support/testing.h"

#include <stdio.h>

#include "base/files.h"

enum { MOST_SUITES = 32, PATIENCE_SECONDS = 300 };

static Arena arena;
Arena *const test_arena = &arena;

static struct {
  char name[64];
  Suite *suite;
  TCase *cases;
} suites[MOST_SUITES];
static int suite_count;

static void free_arena(void) { arena_free(&arena); }

void register_test(const char *file, const TTest *test, int repeats) {
  const char *stem = path_stem(&arena, file) + strlen("test_");
  if (suite_count == 0 || !equal(suites[suite_count - 1].name, stem)) {
    PRINT_INTO(suites[suite_count].name, "%s", stem);
    suites[suite_count].suite = suite_create(suites[suite_count].name);
    TCase *cases = suites[suite_count].cases = tcase_create(suites[suite_count].name);
    tcase_set_timeout(cases, PATIENCE_SECONDS);
    tcase_add_checked_fixture(cases, NULL, free_arena);
    suite_add_tcase(suites[suite_count++].suite, cases);
  }
  tcase_add_loop_test(suites[suite_count - 1].cases, test, 0, repeats);
}

Strings words_of(const char *text) {
  Strings all = strings_split(&arena, text, ' '), words = {0};
  for (size_t i = 0; i < all.count; i++) {
    if (*all.items[i]) strings_add(&arena, &words, all.items[i]);
  }
  return words;
}

const char *replaced(const char *text, const char *old, const char *new) {
  const char *place = strstr(text, old);
  ck_assert_msg(place, "no \"%s\" to replace", old);
  return FORMAT("%.*s%s%s", (int)(place - text), text, new, place + strlen(old));
}

const char *file_text(const char *path) {
  Text text = {0};
  Error error;
  ck_assert_msg(read_file(path, 64 << 20, &text, &error), "%s", error.text);
  const char *copy = arena_slice(&arena, text.data, text.length);
  text_free(&text);
  return copy;
}

int64_t random_below(uint64_t *seed, int64_t bound) {
  *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return (int64_t)(*seed >> 24) % bound;
}

int main(int argc, char **argv) {
  bool listing = argc > 1 && equal(argv[1], "--list");
  SRunner *runner = srunner_create(NULL);
  for (int i = 0; i < suite_count; i++) {
    if (listing) puts(suites[i].name);
    srunner_add_suite(runner, suites[i].suite);
  }
  if (!listing) srunner_run_all(runner, CK_ENV);
  bool passed = listing || (srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0);
  srunner_free(runner);
  free_arena();
  return !passed;
}
