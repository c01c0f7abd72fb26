// What lcdsim does with inputs that nobody drives: a board's rests, and the search for a way in.
#include "support/command.h"

#define RUN_TOP "run top.v -Ibench/faulty --clock 1MHz"

// A player that runs while `running` is 1, and waits POWER_ON clocks before its first write.
static void put_top(const char *inputs, const char *logic, int power_on) {
  put_file("top.v",
           FORMAT("module top(input clk, input %s, output lcd_e, lcd_rs, output [7:0] lcd_db);\n"
                  "  reg running = 0, was = 0; reg [15:0] t = 0;\n  %s\n"
                  "  script_player #(.POWER_ON(%d)) u(clk & running, lcd_e, lcd_rs, lcd_db);\n"
                  "endmodule\n",
                  inputs, logic, power_on));
}

static const char *wiring_line(json_t *report) {
  Strings words = {0};
  for (size_t i = 0; i < json_array_size(json_object_get(report, "wiring")); i++) {
    json_t *word = json_array_get(json_object_get(report, "wiring"), i);
    strings_add(test_arena, &words, FORMAT("%s", json_string_value(word)));
  }
  return strings_join(test_arena, &words, " ");
}

static const struct {
  const char *inputs, *logic, *found;
  int power_on, waited_ms;
} STARTS[] = {
    // It starts when the key is let go, so the 100 ms of the press are not its own.
    {"btn",
     "always @(negedge clk) begin t <= btn ? t + (t != 9000) : 0; if (!btn && t == 9000) running "
     "<= 1; end",
     "--press btn:high:100ms@", 2000, 2},
    // It is deaf for 30 ms of its own, and then wants an edge.
    {"start",
     "always @(negedge clk) begin t <= t + (t != 30000); was <= start;\n"
     "  if (t == 30000 && start && !was) running <= 1; end",
     "--press start:high:1us@30ms", 1500, 31},
    {"enable, go",
     "always @(negedge clk) {was, running} <= {go, enable && (running || was && !go)};",
     "--set enable=1 --press go:low:1us@", 45000, 45},
};

TEST_EACH(what_lcdsim_presses_is_no_power_on_wait_and_can_be_pasted, COUNT(STARTS)) {
  ENTER_SCRATCH();
  put_top(STARTS[_i].inputs, STARTS[_i].logic, STARTS[_i].power_on);
  json_t *report = report_of(RUN_TOP " --reset none --expect Hi");
  const char *wiring = wiring_line(report);
  int status = STARTS[_i].waited_ms < 15;
  int64_t waited = number_at(check_of(report, "power-on"), "worst_ps");
  ck_assert_has(wiring, STARTS[_i].found);
  ck_assert_status(last_run, status);
  ck_assert_int_eq(waited / MS, STARTS[_i].waited_ms);
  report = report_of("run top.v -Ibench/faulty --expect Hi --no-search %s", wiring);
  ck_assert_status(last_run, status);
  ck_assert_int_eq(number_at(check_of(report, "power-on"), "worst_ps"), waited);
}

TEST(a_suite_tries_nothing_and_init_writes_down_what_was_found) {
  ENTER_SCRATCH();
  put_top("start, input mode",
          "always @(negedge clk) {was, running} <= {start, !mode && (running || was && !start)};",
          45000);
  ck_assert_status(lcdsim(RUN_TOP " --set start=0"), 1);
  ck_assert_lacks(last_run.output, "--press");
  put_file("bare.ini", "[bare]\nsources = top.v\ninclude = bench/faulty\nclock = 1MHz\n");
  ck_assert_status(lcdsim("test --suite bare.ini"), 1);
  ck_assert_status(lcdsim("init " RUN_TOP " --expect Hi"), 0);
  ck_assert_has(last_run.output, "Found by trying: ");
  ck_assert_status(lcdsim("test"), 0);
}

TEST(a_character_port_and_a_serial_line_get_a_word) {
  ENTER_SCRATCH();
  ck_assert_status(lcdsim("run rtl/lcd_master.v --clock 50MHz --expect Hello"), 0);
  ck_assert_has(last_run.output, "tried its inputs and added --send Hello@");
  ck_assert_status(
      lcdsim("run bench/examples/terminal.v rtl/lcd_master.v --clock 1MHz --set uart_rx=1"), 0);
  ck_assert_lacks(last_run.output, "Hello");
  ck_assert_has(last_run.output, "uart_rx reaches the LCD; --serial BAUD:TEXT@TIME");
  put_file("board/terminal.v", file_text("bench/examples/terminal.v"));
  put_file("board/lcd_master.v", file_text("rtl/lcd_master.v"));
  ck_assert_status(lcdsim("run board --clock 1MHz --expect Hello"), 0);
  ck_assert_has(last_run.output, "--serial uart_rx=9600:Hello@200ms --set uart_rx=1 --set key=1");
}

TEST(a_board_releases_each_key_by_the_level_that_is_tested_for) {
  ENTER_SCRATCH();
  put_file("board/script_player.v", file_text("bench/faulty/script_player.v"));
  put_file(
      "board/top.v",
      "module debouncer(input clk, input pin, output reg down = 0);\n"
      "  reg sample = 0; reg [3:0] t = 0;\n"
      "  always @(posedge clk) begin\n"
      "    sample <= !pin; t <= sample == down ? 0 : t + 1; if (&t) down <= !down;\n"
      "  end\nendmodule\n"
      "module top(input clk, input [3:0] KEY, input btn, input shout, input rxd, input [1:0] SW,\n"
      "    output lcd_e, lcd_rs, output [7:0] lcd_db);\n"
      "  wire [7:0] db; wire down; reg [1:0] last = 3; reg [7:0] n = 0;\n"
      "  script_player u(clk, lcd_e, lcd_rs, db); debouncer d(clk, shout, down);\n"
      "  always @(posedge clk) begin\n"
      "    last <= {last[0], KEY[1]};\n"
      "    if (last == 2'b10) n <= n + 1; else if (KEY[2] == 0) n <= n + 2;\n"
      "    else if (KEY[3] || btn) n <= n + 3; else if (down || !rxd) n <= n + 1 + SW;\n"
      "  end\n"
      "  assign lcd_db = lcd_rs && n != 0 ? \"!\" : db;\nendmodule\n");
  ck_assert_status(lcdsim("run board --clock 1MHz --expect Hi"), 0);
  ck_assert_has(last_run.output, "--set 'KEY[2:1]=3' --set shout=1 --set rxd=1\n");
  lcdsim("run board/top.v board/script_player.v --clock 1MHz");
  ck_assert_has(last_run.output,
                "on a board it would be --set 'KEY[2:1]=3' --set shout=1 --set rxd=1");
}

TEST(a_reset_whose_polarity_only_shows_with_a_start_is_tried_both_ways) {
  ENTER_SCRATCH();
  put_top(
      "reset, start",
      "always @(negedge clk) {was, running} <= {start, (reset ^ t[0]) & (running | was & !start)};",
      45000);
  ck_assert_status(lcdsim(RUN_TOP " --expect Hi"), 0);
  ck_assert_has(last_run.output, "added --reset reset:low --press start");
  ck_assert_refused(lcdsim(RUN_TOP " --set start=0"), "no traffic with either polarity");
}

TEST(a_design_that_waits_for_another_i2c_device_is_acknowledged) {
  ENTER_SCRATCH();
  put_top("unused, inout rom_sda", "always @(negedge clk) if (!rom_sda) running <= 1;", 45000);
  ck_assert_has(wiring_line(report_of(RUN_TOP " --expect Hi")), "--set rom_sda=0");
  ck_assert_int_eq(last_run.status, 0);
  ck_assert_lacks(last_run.errors, "nothing answers");
  ck_assert_status(lcdsim(RUN_TOP " --no-search"), 1);
  ck_assert_has(last_run.output, "the LCD depends on rom_sda, where nothing answers");
}

// Writes each scan code that has a good frame, as two digits of base 16 from "A".
static const char KEYBOARD[] =
    "module top(input clk, rst_n, inout PS2_CLK, PS2_DAT, output lcd_e, lcd_rs,\n"
    "    output [7:0] lcd_db);\n"
    "  reg [10:0] frame = 0; reg [3:0] bits = 0; reg [1:0] left = 0; reg was = 1; wire ready;\n"
    "  wire [3:0] digit = left == 2 ? frame[8:5] : frame[4:1];\n"
    "  always @(posedge clk) begin was <= PS2_CLK;\n"
    "    if (was && !PS2_CLK) {frame, bits} <= {PS2_DAT, frame[10:1], bits + 4'd1};\n"
    "    if (left && ready) left <= left - 1;\n"
    "    if (bits == 11) {bits, left} <= {4'd0, ^frame[9:1] && frame[10] > frame[0], 1'b0};\n"
    "  end\n"
    "  lcd_master #(.CLOCK_HZ(1000000)) m(.clk_i(clk), .rst_ni(rst_n), .valid_i(left != 0),\n"
    "      .ready_o(ready), .rs_i(1'b1), .read_i(1'b0), .data_i(8'h41 + digit), .lcd_e_o(lcd_e),\n"
    "      .lcd_rs_o(lcd_rs), .lcd_db_o(lcd_db), .lcd_db_i(8'd0));\n"
    "endmodule\n";

TEST(a_keyboard_sends_the_codes_of_each_press_and_release) {
  ENTER_SCRATCH();
  put_file("top.v", KEYBOARD);
  const char *run = "run top.v rtl/lcd_master.v --clock 1MHz";
  // 12 1C F0 1C F0 12, and then E0 alone.
  ck_assert_str_eq(top_row(report_of("%s --ps2 A@100ms --ps2 PS2_CLK,PS2_DAT=\\xE0@+0ms", run)),
                   "BCBMPABMPABCOA");
  ck_assert_status(lcdsim("%s --size 40x2 --expect BMPABMDCPADCCBPACBBGPABGBOPABOCGPACG", run), 0);
  ck_assert_has(last_run.output, "added --ps2 abc123@");
  ck_assert_refused(lcdsim("%s --ps2 é@100ms", run), "no key for U+00E9");
  ck_assert_refused(lcdsim("%s --ps2 hello", run), "TEXT@TIME");
}

TEST_EACH(no_key_of_a_keypad_is_down_on_a_board, 2) {
  ENTER_SCRATCH();
  put_file("board/script_player.v", file_text("bench/faulty/script_player.v"));
  put_file("board/top.v",
           FORMAT("module top(input clk, input [3:0] row, output [3:0] col, output lcd_e, lcd_rs,\n"
                  "    output [7:0] lcd_db); wire [7:0] db; reg down = 0; assign col = db;\n"
                  "  script_player u(clk, lcd_e, lcd_rs, db); assign lcd_db = down ? \"!\" : db;\n"
                  "  always @(posedge clk) if (row == %d) down <= 0; else down <= lcd_rs;\n"
                  "endmodule\n",
                  _i ? 15 : 0));
  ck_assert_status(lcdsim("run board --clock 1MHz --expect Hi"), 0);
  ck_assert_has(last_run.output, _i ? "--set row=15" : "held at 0: row");
}

TEST(a_key_may_count_only_while_a_switch_is_on) {
  ENTER_SCRATCH();
  put_top("btn, input [3:0] sw", "always @(posedge clk) if (btn && sw[2]) running <= 1;", 20000);
  ck_assert_status(lcdsim(RUN_TOP " --expect Hi"), 0);
  ck_assert_has(last_run.output, "added --set 'sw[2]=1' --press btn:high");
}

TEST(a_reset_that_only_a_slow_clock_samples_is_held_and_that_is_no_power_on_wait) {
  ENTER_SCRATCH();
  const char *logic =
      "always @(posedge clk) t <= t + 1;\n"
      "always @(posedge t[9]) {was, running} <= {was || !rst_n, was && rst_n};";
  put_top("rst_n", logic, 20000);
  ck_assert_status(lcdsim(RUN_TOP " --expect Hi"), 0);
  ck_assert_has(last_run.output, "added --reset rst_n:low:100ms --power-on ");
  put_top("rst_n", logic, 5000);
  ck_assert_str_eq(rules_that_are(report_of(RUN_TOP), "violated"), "power-on");
}
