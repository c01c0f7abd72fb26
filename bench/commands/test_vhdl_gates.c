// Each kind of gate in GHDL's netlist, and each way of storing a value, against GHDL's simulation.
#include "support/vhdl_twin.h"

#define LOGIC "library ieee; use ieee.std_logic_1164.all; "
#define NUMERIC LOGIC "use ieee.numeric_std.all; "

typedef struct {
  const char *gate, *value;  // an unsigned or a signed of 8 bits
} Row;

static const char OPERANDS[] =
    "signal u, v, d : unsigned(7 downto 0) := x\"01\"; signal s, t, e : signed(7 downto 0) := "
    "x\"01\";\n"
    "signal k : natural range 0 to 7; signal both : unsigned(15 downto 0);\n"
    "type bytes is array (natural range <>) of unsigned(7 downto 0);\n"
    "type grid is array (0 to 1, 3 downto 0) of unsigned(7 downto 0);\n"
    "constant ROM : bytes(0 to 7) := (x\"12\", x\"34\", x\"56\", x\"78\", x\"9A\", x\"BC\", "
    "x\"DE\", x\"F0\");\n"
    "constant MAZE : grid := ((x\"01\", x\"02\", x\"03\", x\"04\"), (x\"15\", x\"16\", x\"17\", "
    "x\"18\"));\n"
    "function flag(c : boolean) return unsigned is begin if c then return x\"01\"; end if; return "
    "x\"00\"; end;\n"
    "function put(w : unsigned; at : natural; c : std_logic) return unsigned is\n"
    "  variable r : unsigned(7 downto 0) := w; begin r(at) := c; return r; end;\n"
    "function pick(i : natural; p, q : unsigned) return unsigned is variable r : unsigned(7 downto "
    "0); begin\n"
    "  case i is when 0 => r := p; when 1 | 5 => r := q; when 2 to 3 => r := not p; when 4 => r := "
    "x\"44\";\n"
    "  when others => r := not q; end case; return r; end;\n";

static const Row ROWS[] = {
    {"and", "u and v"},
    {"or", "u or v"},
    {"xor", "u xor v"},
    {"nand", "u nand v"},
    {"nor", "u nor v"},
    {"xnor", "u xnor v"},
    {"not", "not u"},
    {"add", "u + v"},
    {"sub", "u - v"},
    {"neg", "-s"},
    {"abs", "abs s"},
    {"umin", "minimum(u, v)"},
    {"umax", "maximum(u, v)"},
    {"smin", "minimum(s, t)"},
    {"smax", "maximum(s, t)"},
    {"smul", "resize(shift_right(u * v, 5), 8)"},
    {"smul", "resize(unsigned(s * t) srl 6, 8)"},
    {"udiv", "u / d"},
    {"sdiv", "s / e"},
    {"umod", "u mod d"},
    {"smod", "s mod e"},
    {"srem", "s rem e"},
    {"smod", "to_unsigned(to_integer(s) mod 16, 8)"},
    {"smod", "to_unsigned((to_integer(u) + k) mod 10, 8)"},
    {"lsl", "shift_left(u, to_integer(v(3 downto 0)))"},
    {"lsr", "shift_right(u, k)"},
    {"asr", "shift_right(s, to_integer(v))"},
    {"rol", "rotate_left(u, to_integer(v))"},
    {"ror", "rotate_right(u, k)"},
    {"eq", "flag(u = v)"},
    {"ne", "flag(u /= v)"},
    {"ult", "flag(u < v)"},
    {"ule", "flag(u <= v)"},
    {"ugt", "flag(u > v)"},
    {"uge", "flag(u >= v)"},
    {"slt", "flag(s < t)"},
    {"sle", "flag(s <= t)"},
    {"sgt", "flag(s > t)"},
    {"sge", "flag(s >= t)"},
    {"slt", "flag(u(3 downto 0) < 16)"},
    {"eq", "flag(u = 256)"},
    {"sle", "flag(s > -129)"},
    {"slt", "flag(to_integer(s) < k - 3)"},
    {"red_and", "flag((and u) = '1')"},
    {"red_or", "flag((or u) = '1')"},
    {"concat2", "unsigned'(u(3 downto 0) & v(7 downto 4))"},
    {"concat3", "unsigned'(unsigned'(u(0), v(1), u(5)) & v(4 downto 0))"},
    {"concat4", "unsigned'(unsigned'(u(0), v(1), u(5), v(6)) & v(3 downto 0))"},
    {"extract", "unsigned'(u(7 downto 1) & v(3))"},
    {"concatn", "unsigned'(u(0), u(1), u(2), u(3), u(4), u(5), v(6), v(7))"},
    {"uextend", "resize(u(3 downto 0), 8)"},
    {"sextend", "resize(s(3 downto 0), 8)"},
    {"utrunc", "to_unsigned(to_integer(u) / 3, 8)"},
    {"strunc", "to_signed(to_integer(s) / 3, 8)"},
    {"mux2", "flag(k > 2)"},
    {"pmux", "pick(k, u, v)"},
    {"const_UB32", "u + 77"},
    {"const_bit", "ROM(k)"},
    {"memidx", "ROM(7 - k)"},
    {"dyn_extract", "unsigned'(ROM(1)(3 downto 0) & BOTH(k + 3 downto k))"},
    {"addidx", "MAZE(k mod 2, k / 2)"},
    {"dyn_insert", "put(u, k, v(0))"},
};

TEST(each_gate_without_state) {
  ENTER_SCRATCH();
  const char *statements =
      "u <= unsigned(a); v <= unsigned(b); s <= signed(a); t <= signed(b); k <= "
      "to_integer(unsigned(n));\n"
      "both <= u & v; d <= unsigned(b(7 downto 1)) & '1'; e <= signed(b(7 downto 1)) & '1';\n";
  for (size_t i = 0; i < COUNT(ROWS); i++)
    statements = FORMAT("%sy(%zu downto %zu) <= std_logic_vector(%s);\n", statements, 8 * i + 7,
                        8 * i, ROWS[i].value);
  const char *netlist = compare_twins((Twin){NUMERIC, OPERANDS, statements, 8 * COUNT(ROWS)}, 1);
  for (size_t i = 0; i < COUNT(ROWS); i++)
    ck_assert_msg(strstr(netlist, FORMAT(": $%s\n", ROWS[i].gate)), "no %s", ROWS[i].gate);
}

// In each, p and q are first the inputs and then constants.
static const char *const SYNOPSYS_VALUES[] = {
    "p + q",
    "p - q",
    "p + 300",
    "5 - p",
    "p + q(0)",
    "q(1) - p",
    "p(3 downto 0) * q(3 downto 0)",
    "p(2 downto 0) + q",
    "shl(p, q(1 downto 0))",
    "shr(p, q(2 downto 0))",
    "flag(p = q)",
    "flag(p(3 downto 0) /= q)",
    "flag(p < q)",
    "flag(p >= 100)",
    "flag(-3 > p)",
    "flag(p(3 downto 0) <= 17)",
    "flag(p = 257)",
    "ext(p(conv_integer(two) * 2 + 1 downto conv_integer(two) * 2) + 1, 8)",
    "conv_std_logic_vector(conv_integer(p) / 3, 8)",
    "ext(p(2 downto 0), 8)",
    "sxt(p(2 downto 0), 8)",
    "conv_std_logic_vector(p(0), 8)",
    "unsigned(p) + unsigned(q)",
    "signed(p) - 1",
    "unsigned(p(6 downto 0)) + signed(q(3 downto 0))",
    "signed(p(3 downto 0)) * unsigned(q(2 downto 0))",
    "abs signed(p)",
    "-signed(p)",
    "flag(unsigned(p) > signed(q))",
    "flag(signed(p) < -5)",
    "std_logic_vector(conv_signed(unsigned(p(3 downto 0)), 8))",
    "conv_std_logic_vector(signed(p(3 downto 0)), 8)",
    "std_logic_vector(shr(signed(p), unsigned(q(1 downto 0))))",
    "flag(and_reduce(p) = xor_reduce(q))",
};

TEST_EACH(the_synopsys_packages_on_signals_and_on_constants, 2) {
  ENTER_SCRATCH();
  static const char *const BLOCKS[] = {"alias p is a; alias q is b;",
                                       "constant p : std_logic_vector(7 downto 0) := x\"B5\"; "
                                       "constant q : std_logic_vector(7 downto 0) := x\"6E\";"};
  const char *statements = "two <= unsigned(n(1 downto 0));\n";
  size_t low = 0;
  for (size_t block = 0; block < COUNT(BLOCKS); block++) {
    statements = FORMAT("%sb%zu : block %s begin\n", statements, block, BLOCKS[block]);
    for (size_t i = 0; i < COUNT(SYNOPSYS_VALUES); i++, low += 8)
      statements =
          FORMAT("%sy(%zu downto %zu) <= %s;\n", statements, low + 7, low, SYNOPSYS_VALUES[i]);
    statements = FORMAT("%send block;\n", statements);
  }
  compare_twins((Twin){FORMAT(LOGIC "use ieee.std_logic_arith.all; use ieee.std_logic_misc.all; "
                                    "use ieee.std_logic_%s.all;",
                              _i ? "signed" : "unsigned"),
                       "signal two : unsigned(1 downto 0) := \"00\";\n"
                       "function flag(c : boolean) return std_logic_vector is begin if c then "
                       "return x\"01\"; end if; return x\"00\"; end;",
                       statements, (int)low},
                2);
}

static const char STORAGE_DECLARATIONS[] =
    "type pair is record high, low : std_logic_vector(3 downto 0); end record;\n"
    "type bytes is array (natural range <>) of std_logic_vector(7 downto 0);\n"
    "signal r, next_r : pair := (x\"3\", x\"C\"); signal plain, cleared, loaded, latch : "
    "std_logic_vector(7 downto 0) := x\"5A\";\n"
    "signal ram : bytes(0 to 31) := (3 => x\"33\", others => x\"00\"); signal rom : bytes(0 to 7) "
    ":= (others => x\"20\");\n"
    "signal small : bytes(0 to 1) := (x\"0F\", x\"F0\");\n"
    "signal slow : std_logic := '0'; signal k : natural range 0 to 7;\n"
    "function ramp return bytes is variable t : bytes(0 to 511); begin\n"
    "  for i in t'range loop t(i) := std_logic_vector(to_unsigned(i * 7 mod 251, 8)); end loop; "
    "return t; end;\n"
    "constant TABLE : bytes(0 to 511) := ramp;\n";

static const char STORAGE_STATEMENTS[] =
    "k <= to_integer(unsigned(n)); rom(2) <= a;\n"
    "plain <= a when rising_edge(clk) and n(0) = '1';\n"
    "process (clk, rst) begin if rst = '1' then cleared <= x\"81\"; r.high <= x\"0\";\n"
    "  elsif rising_edge(clk) then cleared <= cleared xor b; r <= next_r; end if; end process;\n"
    "process (all) begin next_r <= r; if a(0) = '1' then next_r.low <= r.high; else next_r.high <= "
    "b(3 downto 0); end if; end process;\n"
    "process (clk, rst, a) begin if rst = '1' then loaded <= a; elsif rising_edge(clk) and k = 3 "
    "then loaded <= b; end if; end process;\n"
    "process (clk) variable sum : unsigned(7 downto 0) := x\"07\"; begin\n"
    "  if clk'event and clk = '1' then sum := sum + unsigned(a); slow <= not slow; end if; y(7 "
    "downto 0) <= std_logic_vector(sum); end process;\n"
    "process begin wait until rising_edge(slow); y(15 downto 8) <= b; end process;\n"
    "process (clk) begin if rising_edge(clk) then\n"
    "  if k = 7 then ram(4) <= b; elsif k > 2 then ram(to_integer(unsigned(a(4 downto 0)))) <= b;\n"
    "  else ram(to_integer(unsigned(b(4 downto 0))))(5 downto 2) <= a(3 downto 0); end if;\n"
    "  y(23 downto 16) <= ram(to_integer(unsigned(b(4 downto 0))));\n"
    "  assert k < 8 report \"never\"; end if; end process;\n"
    "y(95 downto 24) <= plain & cleared & r.high & r.low & loaded & latch & ram(4) & rom(k) & "
    "TABLE(to_integer(unsigned(a & n(0)))) & x\"00\";\n"
    "small(k mod 2) <= a when rising_edge(clk) and b(0) = '1'; y(97) <= small(k / 4)(3);\n"
    "y(96) <= slow when falling_edge(clk); latch <= plain when a(7) = '1';\n";

TEST(registers_latches_and_memories) {
  ENTER_SCRATCH();
  const char *netlist =
      compare_twins((Twin){NUMERIC, STORAGE_DECLARATIONS, STORAGE_STATEMENTS, 98}, 3);
  Strings gates = words_of("assert signal isignal ioutput iinout posedge negedge const_Z const_X");
  for (size_t i = 0; i < gates.count; i++)
    ck_assert_has(netlist, FORMAT(": $%s\n", gates.items[i]));
}

static const char PAD[] = LOGIC
    "entity pad is port (on_air, value : in std_logic; pin : inout std_logic; seen : out "
    "std_logic); end;\n"
    "architecture a of pad is begin pin <= value when on_air = '1' else 'Z'; seen <= '1' when pin "
    "= '1' and on_air = '1' else '0'; end;\n" NUMERIC;

static const char *const SHARED_BUSES[] = {
    // A z in a register, a z through a signal, and inout ports of entities and of components.
    "process (clk) begin if rising_edge(clk) then if b(7) = '1' then stored <= \"ZZ\";\n"
    "  elsif b(6) = '1' then stored <= a(1 downto 0); end if; end if; end process;\n"
    "io(1 downto 0) <= stored when n(2) = '1' else \"ZZ\"; y(1 downto 0) <= stored;\n"
    "first : entity work.pad port map (n(0), a(2), io(2), y(2));\n"
    "rest : for i in 3 to 4 generate p : pad port map (n(1), a(i), io(i), y(i)); end generate;\n"
    "io(7 downto 6) <= \"0Z\" when n = \"101\" else \"Z1\" when n = \"110\" else \"ZZ\";\n"
    "y(7 downto 5) <= io(7 downto 5) when rising_edge(clk) and n = \"000\";\n",
    // Several drivers of one signal, which make GHDL infer the flip-flops and latches itself.
    "io(3 downto 0) <= a(3 downto 0) when n = \"001\" else \"ZZZZ\"; io(3 downto 0) <= b(3 downto "
    "0) when n = \"010\" else \"ZZZZ\";\n"
    "first : entity work.pad port map (n(0), a(0), io(4), y(0)); second : entity work.pad port map "
    "(n(1), a(0), io(4), y(1));\n"
    "process (clk, rst) begin if rst = '1' then y(7) <= '0'; elsif rising_edge(clk) then y(7) <= "
    "a(1); y(6) <= a(2); end if; end process;\n"
    "y(5) <= a(3) when rising_edge(clk); y(4) <= y(5) when a(4) = '1';\n"
    "started <= '0' when rst = '1' else '1' when rising_edge(clk); plain <= a(5) when "
    "rising_edge(clk);\n"
    "set <= '1' when rst = '1' else a(6) when rising_edge(clk); y(3 downto 2) <= (plain and "
    "started) & (set and started);\n",
};

TEST_EACH(tri_states, COUNT(SHARED_BUSES)) {
  ENTER_SCRATCH();
  const char *netlist =
      compare_twins((Twin){PAD,
                           "component pad port (on_air, value : in std_logic; pin : inout "
                           "std_logic; seen : out std_logic); end component;\n"
                           "signal started : std_logic := '0'; signal plain, set : std_logic;\n"
                           "signal stored : std_logic_vector(1 downto 0) := \"ZZ\";",
                           SHARED_BUSES[_i], 8},
                    4);
  Strings gates = words_of(_i ? "tri resolver dff idff adff iadff" : "inout port const_UL32");
  for (size_t i = 0; i < gates.count; i++)
    ck_assert_has(netlist, FORMAT(": $%s\n", gates.items[i]));
}

static const char HABITS_DECLARATIONS[] =
    "type state is (idle, load, send, rest, done); signal now : state := idle;\n"
    "type entry is record code : character; count : integer range -4 to 3; end record;\n"
    "type entries is array (1 to 20) of entry; signal log : entries := (others => ('a', -1));\n"
    "type rows is array (0 to 1) of string(1 to 4); signal screen : rows := (\"Hi, \", \"LCD!\");\n"
    "signal up : std_logic_vector(0 to 15) := x\"1234\"; signal k : natural range 0 to 7; signal s "
    ": integer range -128 to 127;\n"
    "signal u : unsigned(7 downto 0) := x\"00\"; signal both : unsigned(15 downto 0) := x\"0000\"; "
    "signal tick : std_logic := '0';\n"
    "function parity(v : std_logic_vector) return std_logic is variable h : natural;\n"
    "  constant w : std_logic_vector(v'length - 1 downto 0) := v; begin\n"
    "  if v'length = 1 then return w(0); end if; h := v'length / 2;\n"
    "  return parity(w(h - 1 downto 0)) xor parity(w(w'left downto h)); end;\n"
    "function first_one(v : std_logic_vector) return natural is begin\n"
    "  for i in v'range loop if v(i) = '1' then return i; end if; end loop; return 9; end;\n"
    "function decimal(v : unsigned) return unsigned is variable d : unsigned(11 downto 0) := "
    "x\"000\"; begin for i in v'range loop\n"
    "  for j in 0 to 2 loop if d(4 * j + 3 downto 4 * j) > 4 then d(4 * j + 3 downto 4 * j) := d(4 "
    "* j + 3 downto 4 * j) + 3; end if; end loop;\n"
    "  d := d(10 downto 0) & v(i); end loop; return d; end;\n"
    "procedure toggle(signal t : inout std_logic; c : boolean) is begin if c then t <= not t; end "
    "if; end;\n"
    "function flag(c : boolean) return natural is begin if c then return 1; end if; return 0; "
    "end;\n";

static const char HABITS_STATEMENTS[] =
    "k <= to_integer(unsigned(n)); s <= to_integer(signed(a)); u <= unsigned(b); both <= "
    "unsigned(a) & u;\n"
    "process begin wait until clk = '1'; toggle(tick, a(0) = '1');\n"
    "  if now = done then now <= idle; elsif a(1) = '1' then now <= state'val(state'pos(now) + 1); "
    "end if;\n"
    "  log(k + 1 + to_integer(u(2 downto 0))).code <= character'val(to_integer(u)); log(k + "
    "3).count <= k - 4;\n"
    "  screen(k mod 2)(k / 2 + 1) <= character'val(s + 128); up(k to k + 3) <= a(3 downto 0); end "
    "process;\n";

static const char *const HABITS[] = {
    "state'pos(now) + flag(now > load) + 8 * flag(tick = '1')",
    "character'pos(log(k + 2).code)",
    "log(10 - k).count",
    "character'pos(screen(k / 4)(k mod 4 + 1))",
    "flag(up(k + 2 to k + 3) = a(1 downto 0)) + 2 * flag(both(k + 3 downto k) > 6)",
    "first_one(a) + 16 * flag(parity(b) = '1')",
    "to_integer(decimal(u))",
    "s / 7",
    "s mod 7",
    "s rem 7",
    "s mod (-7)",
    "s / 4",
    "s * k - 300",
    "to_integer(u + 300)",
    "to_integer(u(3 downto 0) * 20)",
    "to_integer(20 * signed(a(3 downto 0)))",
    "to_integer(u / 300)",
    "to_integer(u mod 300)",
    "to_integer(u rem 10)",
    "to_integer(300 / (u or x\"02\"))",
    "to_integer(signed(a) / 200)",
    "to_integer(signed(a) mod 5)",
    "to_integer(resize(signed(a), 4))",
    "to_integer(u sll (k - 3))",
    "to_integer(signed(a) srl k)",
    "flag(u(3 downto 0) < unsigned(a)) + 2 * flag(a(2 downto 0) = b) ",
    "flag(std_match(a, \"1--0----\"))",
    "flag(signed(a(3 downto 0)) = s) + 2 * flag(k > u(1 downto 0)) + 4 * flag(a < b)",
    "to_integer(signed(a(3 downto 0)) - signed(b))",
};

TEST(the_habits_of_lcd_designs) {
  ENTER_SCRATCH();
  const char *statements = HABITS_STATEMENTS;
  for (size_t i = 0; i < COUNT(HABITS); i++)
    statements = FORMAT("%sy(%zu downto %zu) <= std_logic_vector(to_signed(%s, 16));\n", statements,
                        16 * i + 15, 16 * i, HABITS[i]);
  compare_twins((Twin){NUMERIC, HABITS_DECLARATIONS, statements, 16 * COUNT(HABITS)}, 5);
}

TEST(a_slice_may_start_anywhere_in_a_long_vector) {
  ENTER_SCRATCH();
  compare_twins((Twin){NUMERIC,
                       "signal row : std_logic_vector(39 downto 0) := x\"0123456789\"; signal k : "
                       "natural range 0 to 31;",
                       "k <= to_integer(unsigned(b(4 downto 0))); y <= row;\n"
                       "process (clk, rst) begin if rst = '1' then row(15 downto 8) <= x\"20\"; "
                       "elsif rising_edge(clk) then\n"
                       "  if n(0) = '1' then row(k + 8 downto k + 1) <= a; end if;\n"
                       "  if n(1) = '1' then row(2 * (k mod 16) + 2 downto 2 * (k mod 16)) <= n; "
                       "end if; end if; end process;",
                       40},
                10);
}

TEST(a_constant_keeps_its_order_where_a_branch_assigns_part_of_it) {
  ENTER_SCRATCH();
  compare_twins((Twin){NUMERIC,
                       "function marked(c : std_logic) return std_logic_vector is\n"
                       "variable v : std_logic_vector(7 downto 0) := x\"31\"; begin if c = '1' "
                       "then v(6) := '1'; end if; return v; end;\n",
                       "process (a, n) begin y(7 downto 0) <= x\"38\"; if n(0) = '1' then y(4) <= "
                       "a(0); end if; end process;\n"
                       "process (a, n) variable v : std_logic_vector(7 downto 0); begin v := a;\n"
                       "case n is when \"001\" => v := x\"C1\"; when others => v(2 downto 0) := n; "
                       "end case; y(15 downto 8) <= v; end process;\n"
                       "y(23 downto 16) <= marked(a(1));",
                       24},
                7);
}

#define LATCHED_VALUE                                            \
  "variable v, w : std_logic_vector(7 downto 0) := old; begin\n" \
  "if c(0) = '1' then v := fresh; end if; if c(1) = '1' then w := v; end if;\n"

TEST(a_value_stays_as_it_is_in_subprograms_and_after_jumps) {
  ENTER_SCRATCH();
  compare_twins(
      (Twin){
          NUMERIC "package p is function f(c, old, fresh : std_logic_vector) return "
                  "std_logic_vector; end;\n"
                  "package body p is function f(c, old, fresh : std_logic_vector) return "
                  "std_logic_vector is\n" LATCHED_VALUE "return v & w; end; end;\n" NUMERIC
                  "use work.p.all;",
          "procedure g(c, old, fresh : std_logic_vector; signal q : out std_logic_vector) "
          "is\n" LATCHED_VALUE "q <= v & w; end;\n",
          "y(15 downto 0) <= f(n, a, b); g(n, a, b, y(31 downto 16));\n"
          "process (a, b, n) variable v, w : std_logic_vector(7 downto 0); begin v := a; w := a;\n"
          "for i in 0 to 0 loop exit when n(0) = '1'; v := b; exit when n(1) = '1'; w := v; end "
          "loop;\n"
          "y(47 downto 32) <= v & w; end process;",
          48},
      8);
}

TEST(a_value_stays_as_it_is_for_its_other_users) {
  ENTER_SCRATCH();
  compare_twins((Twin){NUMERIC, "signal r, x : std_logic_vector(7 downto 0) := x\"00\";",
                       "process (clk) variable v : std_logic_vector(7 downto 0); begin if "
                       "rising_edge(clk) then\n"
                       "  v := r; if n(0) = '1' then v := a; end if; if n(1) = '1' then r <= v; "
                       "end if; y(7 downto 0) <= v;\n"
                       "  if n(0) = '1' then x <= b; end if; if n(1) = '1' then if n(2) = '1' then "
                       "null; else x <= x; end if; end if;\n"
                       "end if; end process; y(15 downto 8) <= x;",
                       16},
                6);
}
