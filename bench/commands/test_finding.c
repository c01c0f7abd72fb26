// lcdsim run: finding the LCD's pins and the reset where names do not give them away.
#include "support/command.h"

#define PLAYER_PORTS "output lcd_e, output lcd_rs, output [7:0] lcd_db"
// script_player with names that say nothing: a is E, b is RS and c the data.
#define NAMELESS                                                        \
  "wire pe, pr; wire [7:0] pd; reg a, b; reg [7:0] c;\n"                \
  "script_player p(.clk(clk), .lcd_e(pe), .lcd_rs(pr), .lcd_db(pd));\n" \
  "always @(posedge clk) {a, b, c} <= {pe, pr, pd};\n"
#define INNER                                                                        \
  "wire pe, pr; wire [7:0] pd; script_player p(.clk(clk), .lcd_e(pe), .lcd_rs(pr), " \
  ".lcd_db(pd));\n"
// It runs while `when` holds.
#define GATED(when) \
  "reg slow; always @(posedge clk) slow <= " when " && !slow;\nscript_player p(.clk(slow), .*);\n"
// Calls `address` again and again, on open-drain pads.
#define CALLER                                                                                     \
  "module caller #(A = 0) (input clk, inout p, inout q); reg [10:0] t; wire [5:0] n = t[10:5];\n"  \
  "wire [8:0] bits = {A[6:0], 2'b01}; always @(posedge clk) t <= t + 1 + A[4];\n"                  \
  "wire c = n < 2 || n > 11 || t[4] != t[3], d = n == 0 || n > 11 || (n > 1 && n < 11 && bits[10 " \
  "- n]);\n"                                                                                       \
  "assign p = c ? 1'bz : 0, q = d ? 1'bz : 0; endmodule\n"

static Ran run_top(const char *text, const char *options) {
  put_file("top.v", text);
  return lcdsim("run top.v -Ibench/faulty %s", options);
}

static const char *without_quotes(const char *text) {
  char *line = arena_slice(test_arena, text, strcspn(text, "\n")), *to = line;
  for (const char *from = line; *from; from++) {
    if (*from != '\'') *to++ = *from;
  }
  *to = '\0';
  return line;
}

typedef struct {
  const char *ports, *body;
  int status;
  const char *says;
} Board;

static const Board BOARDS[] = {
    // Names inside, with a copy on LEDs.
    {"output [7:0] led, output [7:0] JA, output [2:0] JB",
     INNER "assign {led, JA, JB} = {~pd, pd, 1'b0, pr, pe};", 0,
     "--pin 'e=JB[0]' --pin 'rs=JB[1]' --pin db=JA --pin rw=0"},
    {"inout [15:0] g",
     INNER "wire lcd_e = pe, lcd_rs = pr, lcd_rw = pr && pd[0];\n"
           "assign g[2:0] = {lcd_e, lcd_rs, lcd_rw}; assign g[11:4] = lcd_rw ? 8'bz : pd + 8'd0 + "
           "{7'd0, lcd_rw};",
     0, "by following the signals of top out"},
    // What happens on the way out is the design's.
    {"output [9:0] io", INNER "assign io = {pe, !pr, pd};", 1, "--pin 'rs=io[8]'"},
    {"output [9:0] io", INNER "assign io = {pe, pr, {<<{pd}}};", 1,
     "give --pin 'db=io[0],io[1],io[2],io[3],io[4],io[5],io[6],io[7]'"},
    {"output lcd_e, lcd_rs, output [7:0] x", INNER "assign {lcd_rs, lcd_e, x} = {pe, pr, pd};", 2,
     "--pin db=SIGNAL"},
    // Behaviour, beside an output that never rests.
    {"output reg k, output [9:0] io",
     NAMELESS "assign io = {b, c, a}; always @(posedge clk) k <= !k;", 0,
     "--pin 'e=io[0]' --pin 'rs=io[9]' --pin 'db=io[8:1]'"},
    {"output [3:0] ja, output [1:0] jb, output [3:0] jc",
     NAMELESS "assign {jc, ja, jb} = {c, b, a};", 0,
     "--pin 'db=jc[3],jc[2],jc[1],jc[0],ja[3],ja[2],ja[1],ja[0]'"},
    // The text is an idle input's, and a lamp follows RS.
    {"input [7:0] text, output lcd_e, lcd_r, lamp, output [7:0] x",
     NAMELESS "assign {lcd_e, lcd_r, lamp, x} = {a, b, b, b ? text : c};", 0,
     "--pin e=lcd_e --pin rs=lcd_r --pin db=x"},
    // With its Function Set lost, the data looks better two places on.
    {"output lcd_e, output [1:0] lcd_a, output [7:0] lcd_d, output [1:0] digit",
     NAMELESS "assign {lcd_e, lcd_a, digit} = {a, 1'b0, b, {2{b}}};\n"
              "assign lcd_d = !b && c[7:4] == 3 ? 8 : c;",
     0, "--pin e=lcd_e --pin 'rs=lcd_a[0]' --pin db=lcd_d"},
    {"output [10:0] io", NAMELESS "assign io = {a, b, c, a};", 2,
     "--clock 1MHz --pin 'e=io[0]' --pin 'rs=io[9]' --pin 'db=io[8:1]'"},
    {"output [9:0] x, y",
     INNER "assign x = {pe, pr, pd}; script_player q(clk, y[9], y[8], y[7:0]);", 2,
     "any of 2 sets of pins"},
    {"inout scl, sda, inout [1:0] j",
     "caller #('h50) m(clk, scl, sda); caller #('h27) n(clk, j[0], j[1]);", 1,
     "--pin 'scl=j[0]' --pin 'sda=j[1]'"},
    // Two buses in step, told apart by the names of inouts.
    {"inout [3:0] j",
     "sensor s(clk, j[3], j[2]); text t(clk, j[0], j[1]); endmodule\n"
     "module sensor(input clk, inout scl, sda); caller #('h07) c(clk, scl, sda); endmodule\n"
     "module text(input clk, inout lcd_scl, lcd_sda); caller #('h27) c(clk, lcd_scl, lcd_sda);",
     1, "by following the signals of t out"},
    // R/W under any name.
    {PLAYER_PORTS ", output lectura", "script_player p(.*); assign lectura = 1;", 2,
     "--clock 1MHz --pin rw=lectura"},
    {PLAYER_PORTS ", output reg lectura",
     "script_player p(.*); always @(posedge clk) lectura <= 1;", 2, "lectura may be R/W"},
    {PLAYER_PORTS ", output lcd_on, ocupado",
     "script_player p(.*); assign {lcd_on, ocupado} = {1'b1, lcd_e};", 0,
     "if it is ocupado, give --pin rw=ocupado"},
    {"output lcd_e, lcd_rs, sens, inout [7:0] lcd_db",
     INNER
     "assign {lcd_e, lcd_rs, sens} = {pe, pr, pr && pd[0]}; assign lcd_db = sens ? 8'bz : pd;",
     0, "--pin rw=sens"},
    // The clock is the one that makes E, here through a divider.
    {"input step_clk, " PLAYER_PORTS,
     "reg half, n; always @(posedge clk) half <= !half; always @(posedge step_clk) n <= !n;\n"
     "wire [7:0] d; script_player p(half, lcd_e, lcd_rs, d); assign lcd_db = d | n;",
     0, "step_clk clocks part of the design but does not run"},
    // Resets.
    {"input rst, " PLAYER_PORTS, GATED("!rst"), 0, "--reset rst:high"},
    {"input reset, " PLAYER_PORTS, GATED("reset"), 0, "--reset reset:low"},
    {"input [3:0] KEY, " PLAYER_PORTS, GATED("KEY[0]"), 0, "--reset 'KEY[0]:low'"},
    {"input BTN_SOUTH, " PLAYER_PORTS, GATED("!BTN_SOUTH"), 0, "--reset BTN_SOUTH:high"},
    {"input [9:0] SW, " PLAYER_PORTS, GATED("SW[7] && SW[2:0] != 7"), 0, "--reset 'SW[7]:low'"},
    {"input [1:0] x, " PLAYER_PORTS,
     "reg slow; always @(posedge clk or negedge x[1]) if (!x[1]) slow <= 0; else slow <= !slow;\n"
     "script_player p(.clk(slow), .*);",
     0, "--reset 'x[1]:low'"},
    {"input [1:0] SW, " PLAYER_PORTS,
     "wire rst_n = SW[1]; reg [3:0] n; always @(posedge clk) n <= rst_n ? n + 1 : 0;\n"
     "assign {lcd_e, lcd_rs, lcd_db} = n;",
     1, "--reset 'SW[1]:low'"},
    {"inout ack, " PLAYER_PORTS, GATED("!ack"), 1, "--set ack=0 holds it low"},
    {"input btn, rst, " PLAYER_PORTS, GATED("1"), 0, "--reset none"},
    {"input rst_a, rst_b, " PLAYER_PORTS, GATED("!rst_a && rst_b"), 0,
     "--set rst_b=0 --set rst_b=1@16us --reset rst_a:high"},
    {"input rst, " PLAYER_PORTS,
     "reg [7:0] n; always @(posedge clk) if (!rst) n <= 0; else n <= n + 1;\n"
     "script_player p(.clk(clk || n == 255), .*);",
     0, "--reset rst:low"},
    {"input rst, go, went, " PLAYER_PORTS, GATED("!rst && go && went"), 2,
     "--clock 1MHz --reset rst:high"},
    {"input rst, " PLAYER_PORTS, GATED("!rst") "always @(posedge clk) $finish;", 2, "$finish"},
};

TEST(of_clocks_that_are_as_likely_one_can_be_pasted) {
  ENTER_SCRATCH();
  const char *text = "module top(input clk_a, clk_b, clk_c, " PLAYER_PORTS
                     ");\nscript_player p(.clk(clk_a | clk_b | clk_c), .*); endmodule";
  ck_assert_refused(run_top(text, "--clock 1MHz"), " --clock 1MHz --clock clk_b=1MHz\n");
  ck_assert_status(run_top(text, "--clock 1MHz --clock clk_b=1MHz"), 0);
}

TEST_EACH(a_choice_is_printed_and_gives_the_same_verdict_when_pasted, COUNT(BOARDS)) {
  ENTER_SCRATCH();
  const Board *board = &BOARDS[_i];
  const char *text = FORMAT("%smodule top(input clk, %s);\n%s\nendmodule",
                            strstr(board->body, "caller") ? CALLER : "", board->ports, board->body);
  ck_assert_status(run_top(text, "--top top --clock 1MHz"), board->status);
  ck_assert_has(FORMAT("%s%s", last_run.output, last_run.errors), board->says);
  if (board->status == 2) return;
  ck_assert_status(run_top(text, without_quotes(last_run.output + strlen("wiring:"))),
                   board->status);
}

TEST(a_suite_tries_no_switch_and_watches_no_output) {
  ENTER_SCRATCH();
  run_top("module top(input clk, input [1:0] SW, " PLAYER_PORTS ");" GATED("SW[1]") "endmodule",
          "--clock 1MHz --no-search");
  ck_assert_status(last_run, 1);
  ck_assert_has(last_run.output, "--reset none");
  run_top("module top(input clk, output [9:0] io);" NAMELESS "assign io = {a, b, c}; endmodule",
          "--top top --clock 1MHz --no-search");
  ck_assert_refused(last_run, "cannot tell which signals");
}

TEST(a_tiny_tapeout_top_is_enabled_and_its_pads_count) {
  ENTER_SCRATCH();
  const char *text =
      "module tt_um_x #(ON = 3) (input clk, ena, output [7:0] uo_out, uio_out, uio_oe);\n"
      "assign uio_oe = ON; assign uio_out[7:2] = 0;\n"
      "script_player p(clk && ena, uio_out[0], uio_out[1], uo_out); endmodule";
  ck_assert_status(run_top(text, "--clock 1MHz"), 0);
  ck_assert_has(last_run.output, "--set ena=1");
  ck_assert_lacks(last_run.output, "_oe");
  ck_assert_status(run_top(text, "--clock 1MHz -GON=1"), 1);
  ck_assert_has(last_run.output, "--pin 'rs_oe=uio_oe[1]'");
  ck_assert_status(run_top(text, "--clock 1MHz --set ena=0"), 1);
}

TEST(a_debounced_reset_is_held_and_that_is_no_power_on_wait) {
  ENTER_SCRATCH();
  run_top("module top(input clk, input rst, " PLAYER_PORTS
          "); integer held; reg armed, slow;\n"
          "always @(posedge clk) begin held <= rst ? held + 1 : 0; if (held == 39000) armed <= 1; "
          "slow <= armed && !rst && !slow; end\n"
          "script_player #(.POWER_ON(0)) p(.clk(slow), .*); endmodule",
          "--clock 1MHz");
  ck_assert_status(last_run, 1);
  ck_assert_has(last_run.output, "--power-on 99.9995ms --reset rst:high:100ms");
  ck_assert_has(last_run.output, "error: power-on");
}
