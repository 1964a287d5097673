// SIGINT, SIGTERM and SIGHUP. Before there is anything to save they end the process at once, with
// the status for a stop; afterwards they only raise a flag.
#pragma once

namespace denselp::cli {

void exit_on_interrupt();
void flag_interrupts();
bool was_interrupted();

}  // namespace denselp::cli
