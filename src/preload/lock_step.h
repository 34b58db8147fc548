// The game's side of the lock step; see protocol.h.
#pragma once

// Lets ticks count from the next one on, which is the script's tick 0.
void lock_step_note_frame(void);
// Counts a tick of the game's clock. At the tick that `picket` asked for, the game stops here and
// serves its requests.
void lock_step_tick(void);
