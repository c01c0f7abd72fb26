// The start-up table has no end mark, so the empty entries after it go out as 0x00.
module runs_past_table (input wire clk, output wire lcd_e, output wire lcd_rs, output wire [7:0] lcd_db);
  script_player #(.LENGTH(11), .SCRIPT(132'h038_038_038_038_00C_001_006_000_000_148_169)) player (.*);
endmodule
