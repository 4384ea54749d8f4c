#include "analysis/speed.h"

#include <stdlib.h>

void speed_free(Speed *speed) {
    if (speed == NULL)
        return;
    free(speed->libm_call);
    free(speed->compiler);
    free(speed->flags);
    free(speed);
}
