// Jumps, time zero, and when a run is known to be complete.
#include "support/command.h"

#define PINS "output lcd_e, output lcd_rs, output [7:0] lcd_db"

// Beside a correct core, E gets a stray pulse of one clock whenever `stray` holds.
static json_t *run_with_stray(const char *logic, const char *options) {
  put_file(
      "top.v",
      FORMAT(
          "module top(input clk, input go, " PINS
          "); wire e, stray; reg [4:0] p = 0; reg slow = 0;\n"
          "always @(posedge clk) if (p == 24) {p, slow} <= {5'd0, !slow}; else p <= p + 1;\n"
          "script_player core(slow, e, lcd_rs, lcd_db); assign lcd_e = e | stray;\n%s endmodule\n",
          logic));
  return report_of("run top.v -Ibench/faulty --clock 50MHz %s", options);
}

static bool is_complete(json_t *report) {
  return json_is_true(json_object_get(run_number(report, 0), "complete"));
}

TEST(one_odd_clock_after_most_of_a_minute_is_found_at_little_cost) {
  ENTER_SCRATCH();
  json_t *report = run_with_stray(
      "reg [31:0] age = 0; always @(posedge clk) if (age < 32'd2_900_000_001) age <= age + 1; "
      "assign stray = age == 32'd2_900_000_000;",
      "");
  ck_assert_int_eq(number_at(check_of(report, "e-high"), "worst_ps"), 20 * NS);
  ck_assert(is_complete(report));
  ck_assert_int_gt(number_at(run_number(report, 0), "clocks"),
                   10000 * number_at(run_number(report, 0), "clocks_evaluated"));
}

// Tables that are written twice a clock, and a counter in a memory, do not stand in the way.
TEST(a_wait_is_jumped_among_arrays_and_wide_values) {
  ENTER_SCRATCH();
  json_t *report = run_with_stray(
      "reg [31:0] ages[0:3], ends[0:1]; reg [127:0] line;\n"
      "always @* begin ends[0] = 0; ends[1] = 5; if (!go) ends[1] = 32'd2_000_000_000; end\n"
      "always @(posedge clk) begin line <= 0; if (!go) line[95:64] <= ends[1]; end\n"
      "always @(posedge clk) if (ages[2] <= line[95:64]) ages[2] <= ages[2] + 1;\n"
      "assign stray = ages[2] == 32'd1_999_999_999;",
      "");
  ck_assert_int_eq(number_at(check_of(report, "e-high"), "worst_ps"), 20 * NS);
  ck_assert_int_gt(number_at(run_number(report, 0), "clocks"),
                   10000 * number_at(run_number(report, 0), "clocks_evaluated"));
}

TEST(a_clock_that_passes_through_a_multiplexer_still_runs) {
  ENTER_SCRATCH();
  json_t *report = run_with_stray(
      "wire chosen = go ? slow : clk; reg [23:0] age = 0; assign stray = age == 5_000_000;\n"
      "always @(posedge chosen) if (!age[23]) age <= age + 1;",
      "");
  ck_assert_int_eq(number_at(check_of(report, "e-high"), "worst_ps"), 20 * NS);
}

TEST(logic_settles_where_the_bits_of_one_vector_feed_each_other) {
  ENTER_SCRATCH();
  put_file("top.v", "module top(input clk, " PINS
                    "); wire e; script_player core(clk, e, lcd_rs, lcd_db);\n"
                    "reg [19:0] t = 0; reg stray = 0; wire [89:0] c; assign lcd_e = e | stray;\n"
                    "always @(posedge clk) begin t <= t + !t[19]; stray <= c[80]; end\n"
                    "assign c[89:70] = {20{c[65]}}; assign c[9:0] = {10{t == 500_000}};\n"
                    "assign c[69:10] = {60{c[3]}}; endmodule\n");
  json_t *report = report_of("run top.v -Ibench/faulty --clock 1MHz");
  // Nine strobes, and the stray one.
  ck_assert_int_eq(number_at(check_of(report, "e-high"), "count"), 10);
}

// The first write is taken after a second, and the next is refused nearly as late.
TEST(a_bus_wait_that_either_of_two_outputs_can_end_is_jumped) {
  ENTER_SCRATCH();
  put_file("top.v",
           "module top(input clk, input wb_cyc_i, input wb_stb_i, input wb_we_i, input [7:0] "
           "wb_dat_i, output wb_ack_o, output wb_err_o, " PINS
           ");\nreg [25:0] t = 0; always @(posedge clk) t <= wb_stb_i ? t + 1 : 0;\n"
           "assign wb_ack_o = t == 50_000_000 && wb_dat_i == 1;\n"
           "assign wb_err_o = t == 40_000_000 && wb_dat_i == 2;\n"
           "reg [5:0] p = 0; always @(posedge clk) p <= p + 1;\n"
           "script_player core(p[5], lcd_e, lcd_rs, lcd_db); endmodule\n");
  json_t *run =
      run_number(report_of("run top.v -Ibench/faulty --clock 50MHz --write 0=1 --write 0=2"), 0);
  ck_assert_has(last_run.errors, "--write 0=2: the slave answered with an error");
  ck_assert_int_gt(number_at(run, "clocks"), 1000 * number_at(run, "clocks_evaluated"));
}

TEST(a_pass_that_is_not_complete_says_how_long_it_watched) {
  ENTER_SCRATCH();
  json_t *report = run_with_stray(
      "reg [39:0] age = 0; always @(posedge clk) age <= age + 1; assign stray = age == "
      "40'd4_000_000_000;",
      "");
  ck_assert_int_eq(last_run.status, 0);
  ck_assert(!is_complete(report));
  ck_assert_has(strstr(last_run.errors, "PASS"), "60 s");
}

TEST(a_core_that_cannot_jump_is_watched_for_the_same_time_on_any_machine) {
  ENTER_SCRATCH();
  const char *lfsr =
      "reg [62:0] r = 1; always @(posedge clk) r <= {r[61:0], r[62] ^ r[61]}; assign stray = r == "
      "0;";
  int64_t end = number_at(run_number(run_with_stray(lfsr, ""), 0), "end_ps");
  ck_assert_int_ge(end, 1200 * MS);
  ck_assert_int_lt(end, 60 * SECOND);
  ck_assert_int_eq(number_at(run_number(run_with_stray(lfsr, "--waves none"), 0), "end_ps"), end);
}

TEST(a_run_goes_on_after_its_driver_has_returned) {
  ENTER_SCRATCH();
  put_file("host.c",
           "#include <lcdsim.h>\nvoid lcdsim_drive(Lcdsim *sim) { lcdsim_set(sim, \"go\", 1); }");
  json_t *report = run_with_stray(
      "reg [27:0] t = 0; always @(posedge clk) if (go && !t[27]) t <= t + 1; assign stray = t == "
      "100_000_000;",
      "--driver host.c");
  ck_assert_has(rules_that_are(report, "violated"), "e-high");
}

static const struct {
  const char *options;
  Time waited;
} POWER_ON_WAITS[] = {{"", 3 * MS},
                      {"--power-on 0", 3 * MS},
                      {"--power-on=-1ms", 4 * MS},
                      {"--reset rst_n:low:16ms", 18500 * US}};

TEST_EACH(only_a_reset_that_the_user_timed_counts_as_the_power_on_wait, COUNT(POWER_ON_WAITS)) {
  ENTER_SCRATCH();
  put_file("top.v",
           "module top(input clk, input rst_n, output reg lcd_e = 0, output lcd_rs, output [7:0] "
           "lcd_db); reg [1:0] n;\n"
           "always @(posedge clk) begin n <= rst_n ? n + (n != 3) : 0; lcd_e <= rst_n && n == 1; "
           "end assign {lcd_rs, lcd_db} = 9'h038; endmodule");
  json_t *report = report_of("run top.v --clock 1kHz %s", POWER_ON_WAITS[_i].options);
  ck_assert_int_eq(number_at(check_of(report, "power-on"), "worst_ps"), POWER_ON_WAITS[_i].waited);
}

TEST(a_pll_runs_at_its_ratio_and_its_lock_time_is_no_power_on_wait) {
  ENTER_SCRATCH();
  put_file(
      "top.v",
      "module top(input clk, " PINS
      "); wire fast, locked; reg [2:0] n = 0; reg e = 0;\n"
      "SB_PLL40_CORE #(.FEEDBACK_PATH(\"SIMPLE\"), .DIVR(2), .DIVF(6), .DIVQ(1)) "
      "pll(.REFERENCECLK(clk), .PLLOUTCORE(fast), .LOCK(locked), .RESETB(1'b1), .BYPASS(1'b0));\n"
      "always @(posedge fast) begin n <= locked ? n + (n != 7) : 0; e <= n > 0 && n < 7; end "
      "assign {lcd_e, lcd_rs, lcd_db} = {e, 9'h038}; endmodule");
  json_t *report = report_of("run top.v --clock 6MHz");
  ck_assert_int_lt(llabs(number_at(check_of(report, "e-high"), "worst_ps") - 857143), 2);
  ck_assert_int_lt(llabs(number_at(check_of(report, "power-on"), "worst_ps") - 1142857), 2);
}

TEST(the_self_test_of_an_unknown_verilator_takes_the_shortcuts_that_agree) {
  ENTER_SCRATCH();
  setenv("LCDSIM_SELF_TEST", "1", 1);
  json_t *run = run_number(report_of("run bench/examples/short_pulse.v --clock 50MHz"), 0);
  ck_assert_int_gt(number_at(run, "clocks"), 100 * number_at(run, "clocks_evaluated"));
  lcdsim("run bench/examples/short_pulse.v --clock 50MHz");
  ck_assert_lacks(last_run.errors, "trying the shortcuts");
}
