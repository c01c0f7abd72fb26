// An ordinary testbench, with the LCD model and its checker as one instance:
//   iverilog -o tb icarus_testbench.v poller.v lcdsim_lcd.v
//   vvp -M FOLDER_OF_LCDSIM_VPI -m lcdsim tb
`timescale 1ns / 1ps
module icarus_testbench #(
    parameter OPTIONS  = "--module dem16209-fgh --expect Polled",
    parameter RW_SETUP = 5,
    parameter RELEASES_BUS = 1,
    parameter POWER_ON = 2_100_000,
    parameter DURATION = 60_000_000
);
  reg clk = 0, reset = 1;
  always #10 clk = !clk;
  initial #325 reset = 0;
  initial #DURATION $finish;

  wire e, rs, rw;
  wire [7:0] db;

  poller #(.RW_SETUP(RW_SETUP), .RELEASES_BUS(RELEASES_BUS), .POWER_ON(POWER_ON)) core (
      .clk(clk), .reset(reset), .lcd_e(e), .lcd_rs(rs), .lcd_rw(rw), .lcd_db(db), .debug_db7()
  );

  lcdsim_lcd #(.OPTIONS(OPTIONS)) lcd (.e(e), .rs(rs), .rw(rw), .db(db));
endmodule
