// SIGINT, SIGTERM and SIGHUP. Before there is anything to save they end the process at once, with
// the status for a stop; afterwards they only raise a flag.
#pragma once

namespace denselp::cli {

// A mapped file that shrinks while it is read raises SIGBUS, which then counts as bad input.
void report_shrinking_files();

void exit_on_interrupt();
void flag_interrupts();
bool was_interrupted();

}  // namespace denselp::cli
