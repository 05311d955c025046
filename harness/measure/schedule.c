#include "harness/measure/schedule.h"

#include "harness/io/clock.h"
#include "harness/io/terminal.h"
#include "harness/measure/heat.h"
#include "harness/measure/interrupt.h"
#include "harness/measure/pictures.h"
#include "harness/measure/progress.h"
#include "harness/results/store.h"

#include <stdlib.h>
#include <unistd.h>

/* A save rewrites the whole run. Spacing saves by their own cost keeps their share of the time
 * fixed however many cases there are; one that is this quick is never put off. */
static const double save_spacing = 20;
static const double free_save_seconds = 0.01;

typedef struct Scheduler {
    const Plan *plan;
    const Budget *budget;
    Run *run;
    Problems *problems;
    Progress progress;
    Pictures pictures;
    Random random;
    double start_seconds; /* as if earlier parts of a resumed run had just happened */
    double next_save_seconds;
    int announced;
    bool save_failed;
} Scheduler;

static void save(Scheduler *scheduler)
{
    Run *run = scheduler->run;
    const double start = clock_seconds();

    run->wall_seconds = start - scheduler->start_seconds;
    scheduler->save_failed = !run_save(run, scheduler->problems);

    const double cost = clock_seconds() - start;
    scheduler->next_save_seconds = start + (cost > free_save_seconds ? save_spacing * cost : 0);
    while (!scheduler->save_failed && scheduler->announced < run->case_count)
        progress_result(&scheduler->progress, &run->cases[scheduler->announced++]);
}

/* Adds to the run those that have ended, and returns how many are still ready. */
static int collect(Scheduler *scheduler, Contender *heat, int count)
{
    Run *run = scheduler->run;
    int ready = 0;

    FOR_EACH (Contender, contender, heat, count) {
        ready += contender->phase == PHASE_READY;
        if (contender->phase != PHASE_ENDED || run_find(run, contender->subject->id))
            continue;

        if (path_exists(contender->image_path))
            contender->result.image = frame_file(run->arena, contender->subject->id);
        run_add(run, &contender->result);
    }

    if (scheduler->announced < run->case_count && clock_seconds() >= scheduler->next_save_seconds)
        save(scheduler);
    return ready;
}

static void finish_those_done(const Budget *budget, Contender *heat, int count)
{
    FOR_EACH (Contender, contender, heat, count) {
        CaseResult *result = &contender->result;
        if (contender->phase != PHASE_READY)
            continue;

        result->stop = stop_reason(budget, contender->subject->claimed,
                                   result->samples.ms[contender_clock(contender)],
                                   result->samples.count, result->timed_seconds);
        if (result->stop != STOP_NOT_YET)
            contender_finish(contender);
    }
}

static void measure_heat(Scheduler *scheduler, Contender *heat, int count)
{
    const char *heat_id = unique_id(scheduler->run->arena);

    for (int i = 0; i < count && !interrupted(); i++) {
        heat[i].result.heat = heat_id;
        if (heat[i].phase == PHASE_READY)
            pictures_verify(&scheduler->pictures, &heat[i]);
    }

    contenders_wake_device(heat, count, &scheduler->random);
    while (collect(scheduler, heat, count) > 0 && !interrupted() && !scheduler->save_failed) {
        progress_show(&scheduler->progress, heat->subject->scenario->outline.name);
        contenders_take_turns(heat, count, &scheduler->random);
        finish_those_done(scheduler->budget, heat, count);
    }

    for (int i = 0; i < count; i++)
        process_stop(&heat[i].process);
}

static int by_rivals(const void *first, const void *second)
{
    const Case *one = ((const Contender *)first)->subject;
    const Case *other = ((const Contender *)second)->subject;

    return one->rivals != other->rivals ? one->rivals - other->rivals
                                        : (one > other) - (one < other);
}

/* The cases that are still to be measured, with rivals next to each other. */
static int fill_queue(Scheduler *scheduler, const Device *device, Contender *queue)
{
    Run *run = scheduler->run;
    int count = 0;

    for (int i = 0; i < scheduler->plan->case_count; i++) {
        const Case *subject = &scheduler->plan->cases[i];
        const CaseResult *earlier = run_find(run, subject->id);
        const char *image_path =
            path_join(run->arena, run->folder, frame_file(run->arena, subject->id));

        if (!earlier) {
            unlink(image_path);
            queue[count] = contender_create(run->arena, subject, &subject->setup, device,
                                            scheduler->budget->timeout_seconds);
            queue[count++].image_path = image_path;
        } else if (earlier->status == STATUS_OK) {
            pictures_offer(&scheduler->pictures, subject, image_path);
        }
    }

    qsort(queue, count, sizeof *queue, by_rivals);
    return count;
}

/* Cases end in any order, and are kept in the plan's. */
static void restore_order(const Plan *plan, Run *run)
{
    const Run unordered = *run;

    run->cases = NULL;
    run->case_count = 0;
    run->index = (Map){.arena = run->arena};
    for (int i = 0; i < plan->case_count; i++) {
        const CaseResult *result = run_find(&unordered, plan->cases[i].id);
        if (result)
            run_add(run, result);
    }
}

bool schedule_run(const Plan *plan, const Device *device, const Budget *budget, Run *run,
                  Problems *problems)
{
    const HeatLimits limits = heat_limits(&device->environment);
    Scheduler scheduler = {
        plan,
        budget,
        run,
        problems,
        .progress = progress_start(plan->case_count, run->case_count,
                                   0.3 + (budget->quick ? 0 : budget->seconds)),
        .pictures.arena = run->arena,
        .start_seconds = clock_seconds() - run->wall_seconds,
        .announced = run->case_count,
    };
    Contender *queue = arena_alloc(run->arena, plan->case_count, sizeof *queue);
    const int count = fill_queue(&scheduler, device, queue);

    run->complete = false;
    save(&scheduler);

    for (int first = 0; first < count && !interrupted() && !scheduler.save_failed;) {
        progress_show(&scheduler.progress, "setting up");
        const int size =
            heat_assemble(queue + first, count - first, &limits, budget_sample_ms(budget));
        measure_heat(&scheduler, queue + first, size);
        first += size;
    }

    if (!scheduler.save_failed && scheduler.announced < run->case_count)
        save(&scheduler);
    if (!scheduler.save_failed) {
        restore_order(plan, run);
        run->complete = run->case_count == plan->case_count;
        save(&scheduler);
    }

    say_status("");
    return !scheduler.save_failed;
}
