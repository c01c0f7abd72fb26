// Selects 4-bit mode at once. That works after a power cycle, but not after the FPGA is reloaded.
module no_resync (input wire clk, output wire lcd_e, output wire lcd_rs, output wire [7:4] lcd_db);
  wire [3:0] unused;
  script_player #(.NIBBLES(1), .LENGTH(7), .SCRIPT(84'h220_028_00C_001_006_148_169))
      player (.clk(clk), .lcd_e(lcd_e), .lcd_rs(lcd_rs), .lcd_db({lcd_db, unused}));
endmodule
