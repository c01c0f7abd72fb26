// Every state raises E, and none lowers it.
module e_stays_high (input wire clk, output reg lcd_e, output wire lcd_rs, output wire [7:0] lcd_db);
  wire strobe;
  always @(posedge clk) if (strobe) lcd_e <= 1;
  script_player player (.clk(clk), .lcd_e(strobe), .lcd_rs(lcd_rs), .lcd_db(lcd_db));
endmodule
