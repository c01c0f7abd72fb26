// Plays a list of bytes on an LCD bus, at one clock a microsecond. With its defaults it is
// correct; each core in this folder gives it one fault that has been reported from a real board.
module script_player #(
    parameter         LENGTH    = 9,
    // Twelve bits a step: 1xx is data, 0xx an instruction, 2x0 a lone nibble on a 4-bit bus.
    parameter [511:0] SCRIPT    = 108'h038_038_038_038_00C_001_006_148_169,
    parameter         NIBBLES   = 0,
    parameter         POWER_ON  = 45_000,
    parameter         WAIT      = 4200,
    parameter         DATA_WAIT = 70,
    parameter         REPEATS   = 0
) (
    input  wire       clk,
    output reg        lcd_e,
    output reg        lcd_rs,
    output reg  [7:0] lcd_db
);
  integer pause = POWER_ON, index = 0, phase = 0;
  wire [11:0] step = SCRIPT[12*(LENGTH-1-index)+:12];

  always @(posedge clk)
    if (pause != 0) pause <= pause - 1;
    else if (index < LENGTH) begin
      phase <= phase + 1;
      lcd_e <= phase % 3 == 1;
      if (phase == 0) {lcd_rs, lcd_db} <= step[8:0];
      if (phase == 3) lcd_db <= step[7:0] << 4;
      if (phase == (NIBBLES && !step[9] ? 5 : 2)) begin
        phase <= 0;
        pause <= step[8] ? DATA_WAIT : WAIT;
        index <= REPEATS && index == LENGTH - 1 ? 0 : index + 1;
      end
    end
endmodule
