// Asks for a font that two lines do not have, and for an entry mode that shifts the text away.
module wrong_settings (input wire clk, output wire lcd_e, output wire lcd_rs, output wire [7:0] lcd_db);
  script_player #(.SCRIPT(108'h038_038_038_03C_00C_001_007_148_169)) player (.*);
endmodule
