// What is compiled from the netlist must behave as the user's own sources do, and as an FPGA does.
#include "base/files.h"
#include "support/command.h"

#define PINS "output lcd_e, output lcd_rs, output [7:0] lcd_db"
#define RUN_TOP "run top.v -Ibench/faulty --clock 1MHz"

static const char *printed_by_core(json_t *report) {
  size_t i;
  json_t *note;
  json_array_foreach(json_object_get(report, "notes"), i, note) {
    const char *path = strstr(json_string_value(note), "printed is in ");
    if (path) return file_text(path + strlen("printed is in "));
  }
  ck_abort_msg("the core printed nothing:\n%.2000s", last_run.errors);
}

// A $c call is not logic, so with one the sources are compiled as they are.
TEST(many_ways_of_writing_logic_print_the_same_as_in_verilator_itself) {
  ENTER_SCRATCH();
  const char *source = file_text("bench/fixtures/constructs.sv"),
             *command = "run top.sv -Ibench/faulty --clock 1MHz";
  put_file("top.sv", source);
  const char *flattened = printed_by_core(report_of("%s", command));
  ck_assert_lacks(last_run.errors, "compiled as they are");
  put_file("top.sv", replaced(source, "  link bus ();", "  link bus (); initial $c(\"\");"));
  const char *direct = printed_by_core(report_of("%s --time 100ms", command));
  ck_assert_has(last_run.errors, "compiled as they are");
  ck_assert_uint_eq(strings_split(test_arena, direct, '\n').count, 4 * 36 + 1);
  ck_assert_str_eq(flattened, direct);
}

static const char *random_expression(uint64_t *seed, int depth) {
  static const char *const LEAVES[] = {"u1",
                                       "u7",
                                       "s5",
                                       "s32",
                                       "u33",
                                       "s64",
                                       "u70",
                                       "s100",
                                       "u70[40:9]",
                                       "3'sd5",
                                       "9",
                                       "(-2)",
                                       "65'h1_0000_0001_8000_0000"};
  static const char *const FORMS[] = {"(%s + %s)",
                                      "(%s - %s)",
                                      "(%s * %s)",
                                      "(%s & %s)",
                                      "(%s | ~%s)",
                                      "(%s ^ %s)",
                                      "(%s < %s)",
                                      "(%s >= %s)",
                                      "(%s == %s)",
                                      "(%s && !%s)",
                                      "(%s >> u7[3:0]) - %s",
                                      "(%s >>> u7) + %s",
                                      "(%s << u7[2:0]) | %s",
                                      "(u1 ? %s : %s)",
                                      "(%s ? s5 : -%s)",
                                      "$signed(%s) + %s",
                                      "(^%s) + (&%s)"};
  if (depth == 0) return LEAVES[random_below(seed, COUNT(LEAVES))];
  const char *form = FORMS[random_below(seed, COUNT(FORMS))],
             *first = random_expression(seed, depth - 1);
  return FORMAT("(%s)", replaced(replaced(form, "%s", first), "%s",
                                 random_expression(seed, (int)random_below(seed, depth))));
}

TEST(random_expressions_have_the_widths_and_signs_that_icarus_gives_them) {
  ENTER_SCRATCH();
  uint64_t seed = 7;
  const char *prints = "";
  for (int i = 0; i < 60; i++)
    prints = FORMAT("%sr = %s; $display(\"%d %%h\", r);\n", prints, random_expression(&seed, 3), i);
  put_file(
      "top.v",
      FORMAT(
          "module top(input clk, " PINS "); script_player p(clk, lcd_e, lcd_rs, lcd_db);\n"
          "reg [127:0] x = 128'h9e3779b97f4a7c15_f39cc0605cedc834; reg [79:0] r; reg [3:0] n = 0;\n"
          "wire u1 = x[3]; wire [6:0] u7 = x[10:4]; wire signed [4:0] s5 = x[20:16]; wire signed "
          "[31:0] s32 = x[63:32];\n"
          "wire [32:0] u33 = x[90:58]; wire signed [63:0] s64 = x[127:64]; wire [69:0] u70 = "
          "x[69:0]; wire signed [99:0] s100 = x[110:11];\n"
          "always @(posedge clk) if (n != 12) begin n <= n + 1; x <= {x[90:0], x[127:91]} + (x >> "
          "5);\n%send endmodule\n",
          prints));
  put_file(
      "tb.v",
      "module tb; reg clk = 0; top t(.clk(clk)); initial repeat (40) #1 clk = !clk; endmodule");
  ck_assert_status(
      RUN("iverilog", "-g2012", "-o", "tb", "tb.v", "top.v", "bench/faulty/script_player.v"), 0);
  const char *expected = RUN("vvp", "tb").output;
  ck_assert_has(expected, "\n59 ");
  ck_assert_str_eq(printed_by_core(report_of(RUN_TOP)), expected);
}

static const struct {
  const char *body, *prints;
} AS_IN_AN_FPGA[] = {
    // Following z through a long chain of gates must not double the logic at each.
    {"wire [39:0] w = n[3] ? 40'bz : 40'd1 << n; wire [7:0] shown = w[0] | w[1] | w[2] | w[3] | "
     "w[4] | w[5] | w[6] | w[7] | w[8] | w[9] | w[10] | w[11] | w[12] | w[13] | w[14] | w[15] | "
     "w[16] | w[17] | w[18] | w[19] | w[20] | w[21] | w[22] | w[23] | w[24] | w[25] | w[26] | "
     "w[27] | w[28] | w[29] | w[30] | w[31];",
     "01"},
    // Whole numbers against reals, with n at 5.
    {"wire signed [4:0] m = -n; wire [23:0] big = n + 24'd12345673; localparam real HALF = 0.5;\n"
     "wire [7:0] shown = {n == 5.0, n != 5.5, n < 5 + HALF, 4.5 >= n, m > -5.5, m <= -5.5,\n"
     "big >= 12345678.25, big == (n[0] ? 12345678.0 : 1e3)};",
     "e9"},
    // A loop that runs off the end of an array writes nothing there, unless it wraps by itself.
    {"reg [7:0] m[0:14]; integer i; wire [7:0] shown = m[0] ^ m[14];\n"
     "always @(posedge clk) begin m[0] <= 8'h40; for (i = 0; i < 20; i = i + 1) m[i + 5] <= i; end",
     "49"},
    {"reg [7:0] m[0:15]; integer i; wire [7:0] shown = m[0];\n"
     "always @(posedge clk) for (i = 0; i < 16; i = i + 1) m[(i + 5) % 16] <= i;",
     "0b"},
    {"reg [7:0] m[0:15]; integer i; wire [7:0] shown = m[3];\n"
     "always @(posedge clk) for (i = 20; i < 36; i = i + 1) m[i - 20] <= i;",
     "17"},
    // `<=` wins over a later `=`, and other blocks see neither before the edge.
    {"reg [3:0] x = 1, seen = 0; always @(posedge clk) if (n == 1) begin x[1:0] <= 2; x = 12; end\n"
     "always @(posedge clk) if (n == 1) seen <= x; wire [7:0] shown = {x, seen};",
     "e1"},
    {"reg [7:0] ram[0:199]; integer i; wire [7:0] shown = ram[150];\n"
     "always @(posedge clk) if (n == 1) for (i = 0; i < 200; i = i + 1) ram[i] <= i;",
     "96"},
    {"reg [7:0] shown; reg slow = 0, held_n = 0;\n"
     "always @(posedge slow or negedge held_n) if (!held_n) shown <= 8'h5A; else shown <= 0;",
     "5a"},
    {"reg [7:0] shown; reg other = 0; always @(other) shown = {4'hC, n};", "c5"},
    {"wire [7:0] shown; assign shown = n[0] ? 8'h21 : 8'bz; assign shown = n[0] ? 8'bz : 8'h44;",
     "21"},
};

TEST(what_simulators_leave_open_is_as_in_an_fpga) {
  ENTER_SCRATCH();
  const char *modules = "", *instances = "", *expected = "";
  for (size_t i = 0; i < COUNT(AS_IN_AN_FPGA); i++) {
    modules = FORMAT(
        "%smodule m%zu(input clk, input [3:0] n, output [7:0] y);\n%s\nassign y = shown; "
        "endmodule\n",
        modules, i, AS_IN_AN_FPGA[i].body);
    instances = FORMAT("%sm%zu u%zu(clk, n, all[%zu +: 8]);\n", instances, i, i, 8 * i);
    expected = FORMAT("%s%s", AS_IN_AN_FPGA[i].prints, expected);
  }
  put_file("top.v", FORMAT("%smodule top(input clk, " PINS
                           "); script_player p(clk, lcd_e, lcd_rs, lcd_db);\n"
                           "reg [3:0] n = 0; wire [%zu:0] all; %s always @(posedge clk) begin if "
                           "(n != 6) n <= n + 1; if (n == 5) $write(\"%%h\", all); end endmodule\n",
                           modules, 8 * COUNT(AS_IN_AN_FPGA) - 1, instances));
  ck_assert_str_eq(printed_by_core(report_of(RUN_TOP)), expected);
  ck_assert_lacks(last_run.errors, "compiled as they are");
}

static const struct {
  const char *ports, *body, *options, *rule, *status, *says;
} SIGHTS[] = {
    // Verilator joins neighbouring open-drain bits into one gate.
    {"output lcd_e, output lcd_rs, inout [7:0] lcd_db",
     "wire e, rs; wire [7:0] db; assign {lcd_e, lcd_rs, lcd_db[7:2]} = {e, rs, db[7:2]};\n"
     "assign lcd_db[0] = db[0] ? 1'bz : 1'b0; assign lcd_db[1] = db[1] ? 1'bz : 1'b0;",
     "", "unknown-level", "violated", "was z"},
    {"inout [10:0] io",
     "wire e, rs; wire [7:0] db; assign io[7:0] = db; assign io[10:9] = {e, rs};",
     "--pin db=io[7:0] --pin rw=io[8] --pin rs=io[9] --pin e=io[10]", "unknown-level", "violated",
     "R/W was z"},
    {PINS ", output lcd_rw",
     "wire e = 0, rs = 0; wire [7:0] db; script_player q(clk, lcd_e, lcd_rs, lcd_db);", "",
     "unknown-level", "unresolved", "nothing drives lcd_rw"},
    {"output lcd_e, output lcd_rs, output reg [7:0] lcd_db",
     "wire e, rs; wire [7:0] db; assign {lcd_e, lcd_rs} = {e, rs};\n"
     "always @(negedge clk) lcd_db <= db == 8'h69 ? {db[7:1], 1'bx} : db;",
     "", "unknown-level", "violated", "DB0 was x"},
    {PINS, "wire e, rs; wire [7:0] db; assign {lcd_e, lcd_rs, lcd_db} = {e & clk, rs, db};", "",
     "glitch", "warned", "pulse of no width"},
    {PINS ", output lcd_e2",
     "wire e, rs; wire [7:0] db; assign {lcd_e, lcd_e2, lcd_rs, lcd_db} = {e, e & clk, rs, db};",
     "--size 40x4 --pin e2=lcd_e2", "glitch", "warned", "E2 has a pulse of no width"},
    {PINS,
     "wire e, rs; wire [7:0] db; reg on = 0; always @(posedge clk) on <= 1; assign {lcd_e, lcd_rs, "
     "lcd_db} = {e & on, rs, db};",
     "", "glitch", "unseen", "PASS"},
    {PINS, "wire e, rs; wire [7:0] db; assign {lcd_e, lcd_rs, lcd_db} = {e, rs, db};", "", "glitch",
     "met", "PASS"},
};

TEST_EACH(what_two_states_would_hide_is_seen_or_called_unseen, COUNT(SIGHTS)) {
  ENTER_SCRATCH();
  const char *player =
      strstr(SIGHTS[_i].body, "script_player") ? "" : "script_player p(clk, e, rs, db);";
  put_file("top.v", FORMAT("module top(input clk, %s);\n%s\n%s endmodule\n", SIGHTS[_i].ports,
                           SIGHTS[_i].body, player));
  json_t *report = report_of(RUN_TOP " %s", SIGHTS[_i].options);
  ck_assert_str_eq(text_at(check_of(report, SIGHTS[_i].rule), "status"), SIGHTS[_i].status);
  ck_assert_has(last_run.errors, SIGHTS[_i].says);
}

TEST(only_a_missing_module_that_reaches_the_lcd_is_refused) {
  ENTER_SCRATCH();
  const char *top =
      "module top(input clk, output [11:0] io); wire [1:0] extra; wire [7:0] db;\n"
      "secret_rom rom(.clock(clk), .q(extra)); script_player p(clk, io[9], io[8], db);\n"
      "assign {io[11:10], io[7:0]} = {extra, db}; always @(posedge clk) if (extra == 0) $fatal; "
      "endmodule\n";
  const char *command = RUN_TOP " --pin e=io[9] --pin rs=io[8] --pin db=io[7:0] --pin rw=0";
  put_file("top.v", top);
  ck_assert_status(lcdsim("%s", command), 0);
  ck_assert_has(last_run.output, "top.v:2: the module secret_rom is missing");
  put_file("top.v", replaced(top, "{extra, db}", "{extra, db ^ extra[1]}"));
  ck_assert_refused(lcdsim("%s", command), "top.v:2: the module secret_rom is missing");
  ck_assert_has(last_run.errors, "--top script_player");
}

// It reads the status once, AT clocks after E has risen, and shows that for one clock.
static const char ONE_READ[] =
    "module top #(parameter AT = 0) (input clk, output reg lcd_e = 0, output lcd_rs, output reg "
    "lcd_rw = 0, inout [11:0] io);\n"
    "reg [3:0] shown = 0; wire e, rs; assign lcd_rs = rs && !lcd_rw; wire [7:0] db; reg [5:0] slow "
    "= 0;\n"
    "script_player p(slow[5], e, rs, db); assign io = {shown, lcd_rw ? 8'bz : db}; reg [22:0] "
    "t = 0;\n"
    "always @(posedge clk) begin slow <= slow + 1; if (t != 7000000) t <= t + 1; lcd_rw <= t > "
    "6000000 && t < 6000100;\n"
    "lcd_e <= e || (t > 6000010 && t < 6000050); shown <= t == 6000011 + AT ? io[3:0] : 0; end "
    "endmodule\n";

TEST_EACH(read_data_that_shows_for_one_clock_beside_the_lcd_is_judged, 2) {
  ENTER_SCRATCH();
  put_file("top.v", ONE_READ);
  json_t *report =
      report_of("run top.v -Ibench/faulty --clock 50MHz --pin db=io[7:0] -GAT=%d", _i ? 8 : 7);
  ck_assert_str_eq(text_at(check_of(report, "read-window"), "status"), _i ? "met" : "violated");
}
