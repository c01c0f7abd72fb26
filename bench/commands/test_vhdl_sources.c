// VHDL as the vendors' tools take it, and what the Verilog made of it keeps.
#include "support/vhdl_twin.h"

#define NUMERIC "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; "

static Strings notes;
static Error refusal;

static const char *translated(const char *source) {
  put_file("dut.vhd", source);
  const char *verilog = verilog_of_vhdl("dut.vhd", &notes, &refusal);
  ck_assert_msg(verilog, "%s", refusal.text);
  return verilog;
}

static const char *all_notes(void) { return strings_join(test_arena, &notes, "\n"); }

TEST(choices_may_depend_on_generics) {
  ENTER_SCRATCH();
  const char *source = NUMERIC
      "entity dut is generic (Q : integer := 20); port (t : in integer; p, r : out "
      "std_logic_vector(1 downto 0)); end;\n"
      "architecture a of dut is begin process (t) begin case t is\n"
      "when 0 to Q - 1 | 255 => p <= \"01\"; when 2 * Q - 1 downto Q =>\n"
      "  case t is when Q + 1 => p <= \"11\"; when others => p <= \"10\"; end case;\n"
      "when others => p <= \"00\"; end case; end process;\n"
      "with t select r <= \"01\" when Q | 128, \"10\" when Q + 1 to 127, \"11\" when others; "
      "end;\n";
  put_file("tb.v",
           "module tb; integer t; wire [1:0] p, q; dut u(t, p, q); initial for (t = 19; t < 23; t "
           "= t + 1) #1 $write(\"%0d%0d \", p, q); endmodule");
  put_file("dut.v", translated(source));
  ck_assert_has(all_notes(), "dut.vhd:2: the standard does not allow these choices");
  ck_assert_has(all_notes(), "dut.vhd:6:");
  ck_assert_status(RUN("iverilog", "-o", "tb.vvp", "tb.v", "dut.v"), 0);
  ck_assert_str_eq(RUN("vvp", "tb.vvp").output, "13 21 32 22 ");
}

static const char COUNTERS[] = NUMERIC
    "entity dut is generic (TOP : natural := 11);\n"
    "port (Clk, Clear : in std_logic; SF_D : out std_logic_vector(TOP downto TOP - 3); Up : out "
    "unsigned(0 to 3);\n"
    "  Never : out std_logic; Tied : out std_logic := '1'; reg : out std_logic); end;\n"
    "architecture a of dut is\n"
    "signal Free : unsigned(3 downto 0); signal Cleared : unsigned(3 downto 0);\n"
    "signal Spins : integer range 0 to 5 := 0; signal Kept : integer range 0 to 999 := 0;\n"
    "begin process (Clk) begin if rising_edge(Clk) then\n"
    "  Free <= Free + 1; Spins <= Spins + 1; Cleared <= Cleared + 1;\n"
    "  if Clear = '1' then Cleared <= x\"0\"; end if;\n"
    "  if Kept = 777 then\n"
    "    Kept <= 55;\n"
    "  else Kept <= Kept + 1; end if; end if; end process;\n"
    "SF_D <= std_logic_vector(Free); Up <= Cleared; reg <= '1' when Spins = 2 and Kept = 3 else "
    "'0'; end;\n";

TEST(names_ranges_and_lines_are_kept) {
  ENTER_SCRATCH();
  const char *verilog = translated(COUNTERS);
  ck_assert_has(verilog, "output wire [11:8] SF_D");
  ck_assert_has(verilog, "output wire [0:3] Up");
  ck_assert_has(verilog, "output wire \\reg ");
  ck_assert_has(verilog, "reg [9:0] Kept = 10'd0;");
  ck_assert_has(verilog, "assign Never = 1'bz;");
  ck_assert_has(verilog, "assign Tied = 1'd1;");
  Strings lines = strings_split(test_arena, verilog, '\n');
  int found = 0;
  for (size_t i = 1; i < lines.count; i++) {
    int line = strstr(lines.items[i], "Kept == 10'd777") ? 10
               : strstr(lines.items[i], "10'd55")        ? 11
                                                         : 0;
    if (line) ck_assert_str_eq(lines.items[i - 1], FORMAT("`line %d \"dut.vhd\" 0", line));
    found += line > 0;
  }
  ck_assert_int_eq(found, 2);
  ck_assert_str_eq(
      all_notes(),
      "with no initial value and no reset, started at 0 as in an FPGA: Free (dut.vhd:5)\n"
      "with nothing to keep it in its range, wraps at its width as in an FPGA: Spins (dut.vhd:6)");
}

TEST(assertions_keep_their_messages_and_their_lines) {
  ENTER_SCRATCH();
  put_file("dut.v", translated("entity dut is port (c : in bit); end; architecture a of dut is "
                               "signal n : natural; begin process (c) begin\n"
                               "if c'event and c = '1' then n <= n + 1; assert n /= 2 report "
                               "\"two, not \" & integer'image(n) severity warning;\n"
                               "  if n = 4 then report \"100% `done\" severity failure; end if;\n"
                               "end if; end process;\n"
                               "assert n /= 1; end;\n"));
  put_file("tb.v", "module tb; reg c = 0; dut u(c); initial repeat (20) #1 c = !c; endmodule");
  ck_assert_status(RUN("iverilog", "-o", "tb.vvp", "tb.v", "dut.v"), 0);
  ck_assert_status(RUN("vvp", "tb.vvp"), 1);
  ck_assert_has(last_run.output,
                "dut.vhd:5: Assertion violation\ndut.vhd:2: two, not ...\nFATAL: dut.vhd:3: "
                "dut.vhd:3: 100% `done\n");
}

TEST(integer_ports_need_not_have_the_range_of_their_signals) {
  ENTER_SCRATCH();
  put_file(
      "dut.v",
      translated("entity twice is port (i : in integer; o : out integer range -600 to 600); end;\n"
                 "architecture a of twice is begin o <= 2 * i; end;\n"
                 "entity dut is port (s : in integer range -128 to 127; u : in natural range 0 to "
                 "255; p, q : out integer); end;\n"
                 "architecture a of dut is\n"
                 "component twice port (i : in integer; o : out integer range -600 to 600); end "
                 "component;\n"
                 "begin first : entity work.twice port map (s, o => p); second : twice port map (i "
                 "=> u, o => q); end;\n"));
  put_file("tb.v",
           "module tb; wire signed [31:0] p, q; dut u(-8'd100, 8'd200, p, q); initial #1 "
           "$write(\"%0d %0d\", p, q); endmodule");
  ck_assert_status(RUN("iverilog", "-o", "tb.vvp", "tb.v", "dut.v"), 0);
  ck_assert_str_eq(RUN("vvp", "tb.vvp").output, "-200 400");
}

TEST(a_changed_data_file_is_read_again) {
  ENTER_SCRATCH();
  const char *source =
      "use std.textio.all; entity dut is port (q : out integer); end; architecture a of dut is\n"
      "impure function stored return integer is file f : text open read_mode is \"value.txt\";\n"
      "variable l : line; variable v : bit_vector(1 downto 0); begin readline(f, l); read(l, v);\n"
      "if v = \"10\" then return 222; end if; return 111; end;\n"
      "constant C : integer := stored; begin q <= C; end;\n";
  put_file("value.txt", "10\n");
  ck_assert_has(translated(source), "32'd222");
  put_file("value.txt", "01\n");
  ck_assert_has(translated(source), "32'd111");
}

TEST(functions_that_ghdl_lacks_are_supplied) {
  ENTER_SCRATCH();
  ck_assert_has(
      translated("library ieee; use ieee.math_real.all; entity dut is port (q : out integer); end; "
                 "architecture a of dut is begin\n"
                 "q <= integer(sqrt(49.0) * 1.0e5 + ceil(log10(1000.0)) * 1.0e4 + trunc(exp(2.0)) "
                 "* 1.0e3 + realmin(2.0, 5.0) * 100.0 + log(math_e)); end;"),
      "32'd737201");
}

TEST(the_vendors_liberties_are_taken) {
  ENTER_SCRATCH();
  const char *verilog =
      translated(NUMERIC
                 "library lpm; use lpm.lpm_components.all;\n"
                 "entity dut is port (c : in std_logic; a : in std_logic_vector(1 downto 0); q : "
                 "out std_logic; t : out integer); end;\n"
                 "architecture a of dut is signal last : integer := 41; signal n : integer range 0 "
                 "to 41; signal m1 : integer range 0 to last := last - 1;\n"
                 "type rows is array (0 to 3) of std_logic_vector(3 downto 0); signal m : rows := "
                 "(x\"1\", x\"2\", x\"4\", x\"8\"); begin\n"
                 "process (c) begin if c'event and rising_edge(c) then if n = n'high then n <= "
                 "n'low; else n <= n + 1; end if; end if; end process;\n"
                 "g : for i in 1 to 1 generate s : lpm_shiftreg generic map (lpm_width => 4) port "
                 "map (clock => not c, data => "
                 "m(to_integer(unsigned(a))), shiftout => q);\n"
                 "end generate; t <= n + m1; end;");
  ck_assert_has(verilog, "n == 6'd41");
  ck_assert_has(verilog, "lpm_shiftreg #(.lpm_width(4)) g_s (.clock(");
}

static const char *const UNSYNTHESISABLE[][2] = {
    {"q <= '1' when rising_edge(c) else '0';", "q does not keep its value"},
    {"process (c) begin if rising_edge(c) then q <= '1'; elsif falling_edge(c) then q <= d; end "
     "if; end process;",
     "more than one clock edge"},
    {"process (c) begin if c = '1' then s <= not s; end if; end process; q <= s;",
     "s is computed from itself"},
    // GHDL joins the second exit to the multiplexer that the first has made for v.
    {"process (c, d, s) variable v : std_logic;\n"
     "function f(p, old, stop : std_logic) return std_logic is variable w : std_logic := old; "
     "begin\n"
     "for i in 0 to 0 loop exit when stop = '1'; w := p; end loop; return w xor p; end;\n"
     "begin v := s; for i in 0 to 0 loop exit when c = '1'; v := d; end loop; q <= f(v, s, d); end "
     "process;",
     "dut.vhd:4: GHDL's synthesis changes a value that is still needed"},
    {"q <= e;", "dut.vhd:2: no declaration for \"e\"\n    q <= e;"},
};

TEST_EACH(what_has_no_exact_translation_is_refused_at_its_line, COUNT(UNSYNTHESISABLE)) {
  ENTER_SCRATCH();
  put_file("dut.vhd",
           FORMAT(NUMERIC "entity dut is port (c, d : in std_logic; q : out std_logic); end; "
                          "architecture a of dut is signal s : std_logic; begin\n%s\nend;",
                  UNSYNTHESISABLE[_i][0]));
  ck_assert_ptr_null(verilog_of_vhdl("dut.vhd", &notes, &refusal));
  ck_assert_has(refusal.text, UNSYNTHESISABLE[_i][1]);
}

#define POLLER "bench/examples/poller.vhd"

TEST(both_engines_measure_the_same) {
  ENTER_SCRATCH();
  json_t *simulated =
      json_incref(report_of("run " POLLER " --clock 2MHz --time 70ms --engine ghdl"));
  json_t *synthesised = report_of(
      "run " POLLER " --clock 2MHz --time 70ms --engine verilator --simulator-arg -fexplicit");
  ck_assert_str_eq(top_row(synthesised), "VHDL");
  Strings rules = words_of(
      "e-cycle e-high addr-setup addr-hold data-setup data-hold power-on busy read-window");
  for (size_t i = 0; i < rules.count; i++)
    ck_assert_msg(
        json_equal(check_of(simulated, rules.items[i]), check_of(synthesised, rules.items[i])),
        "%s differs", rules.items[i]);
  json_decref(simulated);
}

TEST(ghdl_simulates_what_cannot_be_synthesised) {
  ENTER_SCRATCH();
  put_file("a.vhd", replaced(file_text(POLLER), "\nbegin",
                             "\n  signal late : std_logic;\nbegin process begin wait for 1 ms; "
                             "late <= '1'; wait; end process;"));
  ck_assert_status(lcdsim("run a.vhd --clock 2MHz --time 70ms --expect VHDL"), 0);
  ck_assert_has(last_run.output, "using --engine ghdl");
  ck_assert_refused(lcdsim("run a.vhd --clock 2MHz --engine verilator"),
                    "poller cannot be synthesised: a.vhd:");
}

// A board in VHDL: a clock buffer from unisim, a Verilog module with a parameter, and a component
// whose data port has another type than its entity's. Its files are as such projects have them.
TEST(a_vhdl_top_has_primitives_verilog_and_loose_components_in_it) {
  ENTER_SCRATCH();
  put_file("board.vhd",
           "\xEF\xBB\xBF-- \xC3\x9C"
           "bung\r\n" NUMERIC
           "library unisim, mine; use unisim.vcomponents.all; use mine.settings.all;\r\n"
           "entity board is port (clk : in std_logic; lcd_e, lcd_rs, lcd_rw : out std_logic; "
           "lcd_db : inout unsigned(7 downto 0)); end;\r\n"
           "entity broken is port (a : in nothing); end;\r\n");
  put_file(
      "body.vhd",
      "architecture a of board is signal buffered, halved, ready : std_logic := '0';\n"
      "component poller generic (MESSAGE : string := \"none\"); port (clk : in std_logic; reset_n "
      ": in std_logic;\n"
      "  lcd_e, lcd_rs, lcd_rw : out std_logic; lcd_db : inout unsigned(7 downto 0)); end "
      "component;\n"
      "begin ready <= '1' when rising_edge(halved); b : bufg port map (i => clk, o => buffered);\n"
      "d : entity work.divider generic map (bits => STAGES) port map (fast => buffered, slow => "
      "halved);\n"
      "p : poller generic map (\"Mix\") port map (halved, ready, lcd_e, lcd_rs, lcd_rw, lcd_db); "
      "end;\n");
  put_file("settings.vhd", "package settings is constant STAGES : natural := 2; end;\n");
  put_file("old.vhd", "package settings is constant STAGES : natural := 5; end;\n");
  put_file("divider.v",
           "module Divider #(parameter BITS = 1) (input Fast, output Slow); reg [BITS-1:0] n = "
           "0;\nalways @(posedge Fast) n <= n + 1'b1; assign Slow = n[BITS-1]; endmodule\n");
  json_t *report = report_of("run body.vhd settings.vhd old.vhd board.vhd divider.v " POLLER
                             " --clock 8MHz --time 70ms");
  ck_assert_str_eq(top_row(report), "Mix");
  ck_assert_int_eq(number_at(check_of(report, "e-high"), "worst_ps"), 500 * NS);
  ck_assert_has(last_run.errors, "the copy in old.vhd is left out");
  ck_assert_has(last_run.errors, "body.vhd:6: the ports of the component poller differ");
}

TEST(a_verilog_top_gives_each_instance_its_own_generics) {
  ENTER_SCRATCH();
  put_file("slower.vhd", NUMERIC
           "entity slower is generic (BITS : natural := 1; START : std_logic_vector(3 downto 0) := "
           "x\"0\"; RUNS : boolean := false; GAIN : real := 0.0);\n"
           "port (count : out unsigned(BITS - 1 downto 0); clk : in std_logic); end;\n"
           "architecture a of slower is signal n : unsigned(count'range) := "
           "resize(unsigned(START), BITS); begin\n"
           "n <= n + integer(GAIN * 2.0) when rising_edge(clk) and RUNS; count <= n; end;\n");
  put_file("top.v",
           "module top(input clk, output e, rs, rw, inout [7:0] db); wire half; wire [1:0] eighth; "
           "reg ready = 0; always @(posedge eighth[1]) ready <= 1;\n"
           "Slower #(.runs(1), .gain(0.5)) first(.COUNT(half), .CLK(clk));\n"
           "Slower #(1 + 1, 3, \"TRUE\", 0.5) second(eighth, half);\n"
           "poller #(.MESSAGE(\"Top\")) core(.clk(eighth[1]), .reset_n(ready), .lcd_e(e), "
           ".lcd_rs(rs), .lcd_rw(rw), .lcd_db(db));\n"
           "endmodule\n");
  json_t *report = report_of("run slower.vhd top.v " POLLER " --clock 16MHz --time 70ms");
  ck_assert_str_eq(top_row(report), "Top");
  ck_assert_int_eq(number_at(check_of(report, "e-high"), "worst_ps"), 500 * NS);
}

TEST(a_large_memory_may_have_initial_contents) {
  ENTER_SCRATCH();
  const char *source =
      replaced(file_text(POLLER), "\nbegin",
               "\n  signal ram : bytes(0 to 4095) := (others => 32);\n"
               "begin ram(pause mod 4096) <= byte when rising_edge(clk); seen <= ram(index);");
  put_file("a.vhd", replaced(source, "port (", "port (seen : out natural;"));
  ck_assert_status(lcdsim("run a.vhd --clock 2MHz --engine verilator --expect VHDL"), 0);
}

TEST(a_missing_tool_is_named_or_done_without) {
  ENTER_SCRATCH();
  const char *run =
      FORMAT("PATH=$PWD/tools %s run " POLLER " --clock 2MHz --time 60ms", built("lcdsim"));
  ck_assert_refused(RUN("sh", "-c", run), "ghdl is not installed");
  put_file("tools/ghdl", FORMAT("#!/bin/sh\nPATH='%s' exec ghdl \"$@\"\n", getenv("PATH")));
  ck_assert_status(RUN("sh", "-c", FORMAT("chmod +x tools/ghdl; unset VERILATOR_ROOT; %s", run)),
                   0);
  ck_assert_has(last_run.output, "using --engine ghdl, which is slow; verilator is not installed");
}

TEST(a_broken_entity_matters_only_if_it_reaches_the_lcd) {
  ENTER_SCRATCH();
  const char *source = NUMERIC
      "entity blinker is port (clk : in std_logic; led : out std_logic); end;\n"
      "architecture a of blinker is begin led <= gone; end;\n" NUMERIC
      "entity board is port (clk, reset_n : in std_logic; led, lcd_e, lcd_rs, lcd_rw : out "
      "std_logic; lcd_db : inout std_logic_vector(7 downto 0)); end;\n"
      "architecture a of board is signal blink : std_logic; begin b : entity work.blinker port map "
      "(clk, blink); led <= blink;\n"
      "p : entity work.poller port map (clk, reset_n, lcd_e, lcd_rs, lcd_rw, lcd_db); end;\n";
  put_file("board.vhd", source);
  ck_assert_status(lcdsim("run board.vhd " POLLER " --clock 2MHz --expect VHDL"), 0);
  ck_assert_has(last_run.output, "board.vhd:2: no declaration for \"gone\"");
  put_file("board.vhd", replaced(source, "(clk, reset_n, lcd_e", "(clk, blink, lcd_e"));
  ck_assert_refused(lcdsim("run board.vhd " POLLER " --clock 2MHz"),
                    "board.vhd:2: no declaration for \"gone\"");
}
