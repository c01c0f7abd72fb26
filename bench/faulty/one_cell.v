// Sets the same address before every character, so that only the last one stays.
module one_cell (input wire clk, output wire lcd_e, output wire lcd_rs, output wire [7:0] lcd_db);
  script_player #(.LENGTH(11), .SCRIPT(132'h038_038_038_038_00C_001_006_080_148_080_169)) player (.*);
endmodule
