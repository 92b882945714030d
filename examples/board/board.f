board_source.sv
board_replay.sv
board_report.sv
board_top.sv
