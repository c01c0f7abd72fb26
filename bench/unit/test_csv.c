#include "support/trace_text.h"

static const char *sample(void) { return file_text("bench/fixtures/capture.csv"); }

// Each character of `from` becomes the text at the same place in `to`.
static const char *translated(const char *text, const char *from, const char *const *to) {
  Text out = {0};
  for (; *text; text++)
    text_print(&out, "%s",
               strchr(from, *text) ? to[strchr(from, *text) - from] : (char[]){*text, 0});
  const char *copy = FORMAT("%s", text_string(&out));
  text_free(&out);
  return copy;
}

static void expect_h(const Judge *judge) {
  ck_assert_fired(judge, "init-order");
  ck_assert_str_eq(row_of(judge, 0), "H");
  ck_assert_int_eq(slack_of(judge, RULE_E_HIGH), 260 * NS);
  ck_assert_int_eq(judge->setup.sample_period, 10 * NS);
}

static const char *const SPELLINGS[][3] = {{",", ".", "\n"},
                                           {";", ",", ";;\r\n"},
                                           {"\t", ",", "\r"},
                                           {", ", ".", "\n,,\n"},
                                           {" | ", ".", "\n\n"}};

TEST_EACH(separators_decimal_marks_and_line_ends, COUNT(SPELLINGS)) {
  expect_h(judge_trace(
      FORMAT("My capture, 2 channels\n\n%s", translated(sample(), ",.\n", SPELLINGS[_i])), NULL));
}

TEST(quoted_decimal_commas_in_utf16) {
  const char *text =
      FORMAT("\"%s", translated(sample(), ",.\n", (const char *[]){"\",\"", ",", "\"\r\n\""}));
  size_t length = strlen(text);
  char *wide = arena_allocate(test_arena, 2 * length);
  for (size_t i = 0; i + 1 < length; i++) wide[2 * i + 1] = text[i];
  expect_h(read_trace(wide, 2 * length - 2, "", 0, NULL)->judge);
}

TEST(kingst_names_and_negative_times) {
  const char *text = replaced(sample(), "Time [s],E,RS,D7,D6,D5,D4\n0.0",
                              "Time[s], LCDE, LCDRS, LCD Data 3, LCD Data 2, LCD Data 1, LCD Data "
                              "0\n-1E-3,0,0,0,0,1,1\n0.0");
  expect_h(judge_trace(text, NULL));
}

TEST(a_row_of_units_and_a_comment_are_passed_over) {
  expect_h(judge_trace(replaced(sample(), "D4\n", "D4\ns,-,-,-,-,-,-\n# 1, 0\n"), NULL));
}

TEST(sigrok_rows_are_samples) {
  const Judge *judge = judge_trace(
      "; Channels (6/8): E, RS, D4, D5, D6, D7\n; Samplerate: 4 "
      "MHz\nlogic,logic,logic,logic,logic,logic\n"
      "0,0,1,1,0,0\n1,0,1,1,0,0\n1,0,1,1,0,0\n0,0,1,1,0,0\n",
      NULL);
  ck_assert_int_eq(slack_of(judge, RULE_E_HIGH), 270 * NS);
}

// At 24 MHz libsigrok counts 41 ns a sample.
TEST(sigrok_times_are_rounded_sample_counts) {
  const Judge *judge = judge_trace(
      "; Samplerate: 24 "
      "MHz\nTime,E,RS,D4,D5,D6,D7\n41,0,0,1,1,0,0\n410,1,0,1,1,0,0\n1394,0,0,1,1,0,0\n",
      NULL);
  ck_assert_int_eq(slack_of(judge, RULE_E_HIGH), 770 * NS);
}

static const char *const REFUSED[][3] = {
    {"Time [s]", "Time", "t:1: the column 'Time' has no unit"},
    {"Time [s]", "Sample", "--sample-rate"},
    {"Time [s]", "Q", "--sample-rate"},
    {"0.006000500", "0.006000000", "t:6: two different rows"},
    {"0.006000500", "0.005", "t:6: time runs backwards"},
    {"0.006000500", "6.000.500", "t:6: '6.000.500' is not a time"},
    {"0.006000500,0", "0.006000500,3.3", "t:6: '3.3' in column 2"},
    {"0.006000500,0,0,", "0.006000500,", "t:6: column 7 is empty or missing"},
    {"0.000000000", "#DIV/0!", "t:2: '#DIV/0!' is not a time"},
    {"Time [s],E,RS,D7,D6,D5,D4\n", "", "names the columns"},
};

TEST_EACH(what_is_ambiguous_is_refused_with_the_line, COUNT(REFUSED)) {
  ck_assert_has(refusal_of(replaced(sample(), REFUSED[_i][0], REFUSED[_i][1])), REFUSED[_i][2]);
}

TEST(limits_and_a_cut_last_row) {
  ck_assert_has(refusal_of(FORMAT("%s%070000d\n", sample(), 0)), "limit of 64 KiB");
  ck_assert_has(refusal_of("Dear diary,\nnothing happened.\n"), "not a VCD");
  const TraceResult *cut = read_trace(sample(), strlen(sample()) - 9, "", 0, NULL);
  expect_h(cut->judge);
  ck_assert_has(cut->trace.warnings.items[0], "cut off");
}
