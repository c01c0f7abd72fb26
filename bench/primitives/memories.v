// Block memories, the generators' parts and the late DDR registers, clock by clock.
module memories;
  reg clk = 0, write = 0, reset = 0, enable = 1;
  reg [3:0] at = 1;
  reg [7:0] x = "x";
  task tick; begin #1 clk = 1; #1 clk = 0; #1; end endtask
  localparam [255:0] TEXT = "fedcbaHGFEDCBA";

  wire [7:0] new_byte, old_byte;
  wire [3:0] nibble;
  wire [17:0] pair;
  wire new_parity;
  RAMB16_S4_S9 #(.INIT_00(TEXT), .INITP_00(2), .SRVAL_B(9'h021)) mixed (
      .CLKA(clk), .ENA(1'b1), .SSRA(1'b0), .WEA(1'b0), .ADDRA({7'd0, at, 1'b1}), .DOA(nibble),
      .CLKB(clk), .ENB(enable), .SSRB(reset), .WEB(write), .ADDRB({7'd0, at}), .DIB(x), .DIPB(1'b0),
      .DOB(new_byte), .DOPB(new_parity));
  wire [31:0] spartan6;
  RAMB16BWER #(.DATA_WIDTH_A(9), .WRITE_MODE_A("READ_FIRST"), .INIT_00(TEXT)) read_first (
      .CLKA(clk), .ENA(enable), .RSTA(1'b0), .WEA({4{write}}), .ADDRA({7'd0, at, 3'd0}),
      .DIA({4{x}}), .DOA(spartan6), .ENB(1'b0));
  assign old_byte = spartan6[7:0];
  RAMB18E1 #(
      .READ_WIDTH_A(18), .WRITE_WIDTH_A(18), .DOA_REG(1), .INIT_A(7), .INIT_00(TEXT), .INITP_00(8)
  ) registered (
      .CLKARDCLK(clk), .ENARDEN(1'b1), .RSTRAMARSTRAM(1'b0), .RSTREGARSTREG(1'b0), .REGCEAREGCE(1'b1),
      .WEA({write, 1'b0}), .ADDRARDADDR({6'd0, at, 4'd0}), .DIADI({x, x}), .DIPADIP(2'b00),
      .DOADO(pair[15:0]), .DOPADOP(pair[17:16]), .ENBWREN(1'b0));
  wire [63:0] double;
  RAMB36E2 #(.READ_WIDTH_A(72), .WRITE_WIDTH_B(9), .DOA_REG(0), .INIT_40(TEXT)) both_ports (
      .CLKARDCLK(clk), .ENARDEN(1'b1), .RSTRAMARSTRAM(1'b0), .ADDRARDADDR(15'h4000), .SLEEP(1'b0),
      .CLKBWRCLK(clk), .ENBWREN(1'b1), .WEBWE({8{write}}), .ADDRBWRADDR({8'h80, at, 3'd0}),
      .DINBDIN({4{x}}), .DOUTADOUT(double[31:0]), .DOUTBDOUT(double[63:32]));

  wire [31:0] held, late, half;
  wire [35:0] nine;
  wire [15:0] ice;
  lcdsim_gowin_SP #(.BIT_WIDTH(8), .INIT_RAM_00(TEXT)) single (
      held, {4{x}}, 3'd0, {7'd0, at, 3'd0}, write, clk, enable, 1'b1, reset);
  pROM #(.BIT_WIDTH(8), .READ_MODE(1), .INIT_RAM_00(TEXT)) rom (
      late, {7'd0, at, 3'd0}, clk, 1'b1, 1'b1, 1'b0);
  pROMX9 #(.BIT_WIDTH(9), .INIT_RAM_00({9'h155, 9'h0})) rom9 (
      nine, {7'd0, at, 3'd0}, clk, 1'b1, 1'b1, 1'b0);
  SDPB #(.BIT_WIDTH_0(16), .BIT_WIDTH_1(16), .INIT_RAM_00(TEXT)) semi_dual (
      half, {4{x}}, 3'd0, 3'd0, 14'b10, 14'd0, clk, clk, write, 1'b1, 1'b1, 1'b0, 1'b0, 1'b0);
  SB_RAM40_4K #(.WRITE_MODE(1), .INIT_0(TEXT)) ice40 (
      .RDATA(ice), .RCLK(clk), .RE(1'b1), .RADDR(11'd0), .WCLK(clk), .WE(write), .WADDR(11'h100),
      .WDATA(16'h0005));

  wire [15:0] word, staged, unused;
  wire [7:0] at_once, on_the_clock;
  lcdsim_ram #(.WIDTH(8), .DEPTH(4), .READ_A(16), .WRITE_B(16), .FILE("letters.hex")) generated (
      clk, write, {28'd0, at}, x, word, 1'b0, 1'b0, 32'd0, 16'd0, unused);
  lcdsim_block_memory_output #(.WIDTH(16), .STAGES(1), .INIT(3)) stages (
      clk, enable, write, enable, reset, word, staged);
  lcdsim_distributed_memory #(.WIDTH(8), .ADDRESS_BITS(2), .FILE("letters.hex")) distributed (
      .a(at[1:0]), .d(x), .dpra(2'd0), .clk(clk), .we(write), .qspo_rst(1'b0), .qspo_srst(reset),
      .spo(at_once), .qspo(on_the_clock));

  // -100 / 7 is -14, with -2 left over; and 100 / 8 is 12.5.
  wire [15:0] whole, fractional;
  wire divided;
  lcdsim_stream_divider #(8, 4, 2, 1) signed_divider (clk, 1'b1, -8'd100, 4'd7, divided, whole);
  lcdsim_stream_divider #(8, 4, 1, 0, 1) fraction_divider (clk, 1'b1, 8'd100, 4'd8, , fractional);

  reg first = 0, second = 0;
  wire gowin, lattice, off, risen, fallen;
  ODDR gowin_out (.CLK(clk), .D0(first), .D1(second), .TX(first), .Q0(gowin), .Q1(off));
  ODDRX1F lattice_out (clk, 1'b0, first, second, lattice);
  IDDRC gowin_in (risen, fallen, first, clk, 1'b0);
  task tick_showing(input [5:0] levels);
    begin
      #1 clk = 1;
      #1 `CHECK({gowin, lattice, off, risen} === {levels[5], levels[5:3]});
      clk = 0;
      #1 `CHECK({gowin, lattice, fallen} === {levels[2], levels[2:1]});
    end
  endtask

  initial begin
    #1 `CHECK(pair == 7 && staged == 3 && at_once == "B" && on_the_clock == 0);
    tick;
    `CHECK({new_parity, new_byte, nibble, old_byte} == {1'b1, "B", 4'h4, "B"} && pair == 7);
    `CHECK(double == "HGFEDCBA" && held == "B" && late == 0 && nine == 9'h155 && half == "BA");
    `CHECK(ice == "BA" && staged == 3 && on_the_clock == "B");
    `CHECK(!divided && fractional == 16'h0C80);
    write = 1;
    tick;
    `CHECK(divided && whole == {-8'd14, -8'd2});
    `CHECK({new_parity, new_byte, old_byte} == {1'b0, "xB"} && pair == {2'b10, "DC"});
    `CHECK(held == "B" && late == "B" && staged == "BA" && at_once == "x" && on_the_clock == "B");
    write = 0;
    tick;
    `CHECK(nibble == 4'h7 && old_byte == "x" && pair == "xC" && double == "HGFEDCxA");
    `CHECK(held == "x" && half == "xA" && ice == 16'h404B && on_the_clock == "x");
    {reset, enable} = 2'b10;
    tick;
    `CHECK(new_byte == "x" && held == 0 && staged == "BA" && on_the_clock == 0);
    enable = 1;
    tick;
    `CHECK(new_byte == "!" && staged == 3);
    {first, second} = 2'b10;
    tick_showing(6'b000_000);
    {first, second} = 2'b01;
    tick_showing(6'b001_010);
    {first, second} = 2'b00;
    tick_showing(6'b110_000);
    tick_showing(6'b000_100);
    $display("finished");
    $finish;
  end
endmodule
