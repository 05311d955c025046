#include "harness/engine/launch/interrupt.h"

#include "base/memory.h"

#include <signal.h>

static volatile sig_atomic_t caught;

static void remember(int signal_number)
{
    caught = signal_number;
}

void interrupt_catch(void)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = remember, .sa_flags = SA_RESTART};

    for (int i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction before;

        /* nohup's wish is respected. */
        sigaction(signals[i], NULL, &before);
        if (signals[i] != SIGHUP || before.sa_handler != SIG_IGN)
            sigaction(signals[i], &action, NULL);
    }
}

bool interrupted(void)
{
    return caught != 0;
}

void interrupt_deliver(void)
{
    if (caught) {
        signal(caught, SIG_DFL);
        raise(caught);
    }
}
