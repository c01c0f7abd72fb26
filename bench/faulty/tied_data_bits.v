// Never assigns DB6, so synthesis ties it low: the start-up works and the letters do not.
module tied_data_bits (input wire clk, output wire lcd_e, output wire lcd_rs, output wire [7:0] lcd_db);
  wire [7:0] meant;
  assign lcd_db = meant & 8'b1011_1111;
  script_player player (.clk(clk), .lcd_e(lcd_e), .lcd_rs(lcd_rs), .lcd_db(meant));
endmodule
