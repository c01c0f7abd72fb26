// A self-running core that polls the busy flag through an inout port.
// It takes DB7 on clock SAMPLE after E rises; E is high for 25 clocks.
`timescale 1ns / 1ps
module poller #(
    parameter SAMPLE       = 25,
    parameter SYNCHRONISED = 0,  // through two registers, which makes the sample two clocks older
    parameter RELEASES_BUS = 1,
    parameter RW_SETUP     = 5,
    parameter POWER_ON     = 2_100_000
) (
    input  wire       clk,
    input  wire       reset,
    output reg        lcd_e,
    output reg        lcd_rs,
    output reg        lcd_rw,
    inout  wire [7:0] lcd_db,
    output wire       debug_db7
);
  localparam SCRIPT = {56'h38_38_38_38_0C_01_06, "Polled"};
  localparam LENGTH = 13, UNPOLLED = 3, INSTRUCTIONS = 7, RISE = 10;

  reg [21:0] pause;
  reg [ 6:0] phase;
  reg [ 3:0] index;
  reg [ 7:0] byte_out;
  reg [ 1:0] older;
  reg        busy, reading;

  assign lcd_db = lcd_rw && RELEASES_BUS ? 8'bz : byte_out;
  assign debug_db7 = older[1];

  always @(posedge clk) begin
    older <= {older[0], lcd_db[7]};
    if (reset) begin
      {lcd_e, lcd_rs, lcd_rw, phase, index, byte_out, busy, reading} <= 0;
      pause <= POWER_ON;
    end else if (pause != 0) pause <= pause - 1;
    else if (index != LENGTH) begin
      phase <= phase == 79 ? 0 : phase + 1;
      if (phase == 0) {lcd_rs, byte_out} <= {!reading && index >= INSTRUCTIONS, SCRIPT[8*(LENGTH-1-index)+:8]};
      if (phase == (reading ? RISE - RW_SETUP : 0)) lcd_rw <= reading;
      if (phase == RISE || phase == RISE + 25) lcd_e <= phase == RISE;
      if (phase == RISE + SAMPLE) busy <= SYNCHRONISED ? older[1] : lcd_db[7];
      if (phase == 79 && reading) reading <= busy;
      if (phase == 79 && !reading) begin
        index   <= index + 1;
        reading <= index >= UNPOLLED;
        pause   <= index < UNPOLLED ? 210_000 : 4000;
      end
    end
  end
endmodule
