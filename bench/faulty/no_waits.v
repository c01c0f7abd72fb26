// Times the pulse and nothing else, and changes RS as E rises.
module no_waits (input wire clk, output wire lcd_e, output reg lcd_rs, output wire [7:0] lcd_db);
  wire early_rs;
  always @(posedge clk) lcd_rs <= early_rs;
  script_player #(.POWER_ON(0), .WAIT(0), .DATA_WAIT(0))
      player (.clk(clk), .lcd_e(lcd_e), .lcd_rs(early_rs), .lcd_db(lcd_db));
endmodule
