/* Whether a case has lost what it once had on a device, and whether that is accepted. */
#include "harness/history/history.h"

/* Whether a night shows that the case had it. One that failed was at least supported. */
static bool has_it(const History *history, const char *id, int night, Loss loss)
{
    const TimeSeries *series = history_series_at(history, id, night);

    if (loss == LOSS_OF_RATIO)
        return series && series->reference;
    return series || names_contain(history->nights[night].failed, id);
}

/* A case that has come back since can be lost again. */
static bool is_back_since(const History *history, const char *id, int accepted, Loss loss)
{
    const Night *nights = history->nights;

    for (int i = accepted + 1; i < history->night_count; i++) {
        if (text_equal(nights[i].device, nights[accepted].device) &&
            night_was_added_after(&nights[i], &nights[accepted]) && has_it(history, id, i, loss))
            return true;
    }
    return false;
}

static bool is_accepted(const History *history, const char *device, const char *id, Loss loss)
{
    for (int i = history->night_count - 1; i >= 0; i--) {
        const Night *night = &history->nights[i];

        if (names_contain(night->accepted_losses, id) && text_equal(night->device, device) &&
            !has_it(history, id, i, loss) && !is_back_since(history, id, i, loss))
            return true;
    }
    return false;
}

bool history_has_lost(const History *history, const char *id, int night, Loss loss)
{
    const Night *nights = history->nights;

    for (int i = history->night_count - 1; i >= 0; i--) {
        const bool is_earlier = i < night || night_was_added_after(&nights[night], &nights[i]);

        if (is_earlier && text_equal(nights[i].device, nights[night].device) &&
            has_it(history, id, i, loss))
            return !is_accepted(history, nights[night].device, id, loss);
    }
    return false;
}

CaseRule history_rule(const History *history, const char *device, const char *id)
{
    const CaseSetting setting = history_setting(history, id);

    return (CaseRule){
        .threshold = setting.threshold,
        .muted_for = setting.muted ? setting.reason : NULL,
        .may_be_unsupported =
            history && is_accepted(history, history_device(history, device), id, LOSS_OF_SUPPORT),
    };
}
