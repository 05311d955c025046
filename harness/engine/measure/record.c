#include "harness/engine/measure/record.h"

#include "harness/engine/launch/interrupt.h"
#include "harness/engine/measure/reference.h"
#include "harness/engine/measure/warnings.h"
#include "harness/io/system/clock.h"
#include "harness/io/terminal.h"
#include "harness/results/store.h"

#include <stdlib.h>
#include <unistd.h>

/* With fewer, Student's factor for an interval climbs steeply: 2.8 for five, 3.2 for four, and 4.3
 * for three. */
enum {
    CLAIM_PROCESSES = 5,
};

/* A save rewrites the whole run. Spacing saves by their own cost keeps their share of the time
 * fixed however many cases there are; one that is this quick is never put off. */
static const double save_spacing = 20;
static const double free_save_seconds = 0.01;

typedef struct Recorder {
    const Job *job;
    Run *run;
    Scheduler scheduler;
    double start_seconds; /* as if earlier parts of a resumed run had just happened */
    double next_save_seconds;
    int announced;
    bool warned_of_budget;
} Recorder;

static void save(Recorder *recorder)
{
    Run *run = recorder->run;
    const double start = clock_seconds();

    run->wall_seconds = start - recorder->start_seconds;
    const bool saved = run_save(run, recorder->scheduler.problems);

    const double cost = clock_seconds() - start;
    recorder->next_save_seconds = start + (cost > free_save_seconds ? save_spacing * cost : 0);
    while (saved && recorder->announced < run->case_count)
        progress_result(&recorder->scheduler.progress, &run->cases[recorder->announced++]);
}

static int sides_of(const Job *job)
{
    return job->reference.device ? 2 : 1;
}

/* The run itself is never cut short. What it leaves of the budget is all that the suspects get. */
static void warn_of_budget(Recorder *recorder)
{
    const ScreeningRules *rules = &recorder->job->reference.rules;
    const Progress *progress = &recorder->scheduler.progress;
    const double seconds = progress_total_seconds(progress);

    if (rules->may_grow || recorder->warned_of_budget ||
        10 * progress->workers_done < progress->workers || seconds < 0.75 * rules->budget)
        return;

    say("Warning: the first pairs of workers alone will take about %.0f s, which leaves too little "
        "of the budget of %g s to confirm a suspect.",
        seconds, rules->budget);
    recorder->warned_of_budget = true;
}

static void receive(void *context, const Group *group)
{
    Recorder *recorder = context;
    Run *run = recorder->run;

    for (int i = 0; i < group->count; i += sides_of(recorder->job)) {
        Measurement *own = &group->items[i];

        if (path_exists(own->image_path))
            own->result.image = frame_file(run->arena, own->planned->id);
        if (recorder->job->reference.device && own->phase != PHASE_FAILED)
            reference_add_ratio(own, own + 1);
        measurement_add_shaders(own);
        run_add(run, &own->result);
    }

    if (recorder->job->reference.device)
        warn_of_budget(recorder);
    if (clock_seconds() >= recorder->next_save_seconds)
        save(recorder);
}

static int by_group(const void *first, const void *second)
{
    const Case *one = *(const Case *const *)first;
    const Case *other = *(const Case *const *)second;

    if (one->group != other->group)
        return one->group - other->group;
    return one->rivals != other->rivals ? one->rivals - other->rivals
                                        : (one > other) - (one < other);
}

static const char *image_path_of(const Run *run, const Case *planned)
{
    return path_join(run->arena, run->folder, frame_file(run->arena, planned->id));
}

/* The cases that are still to be measured, group by group. */
static const Case **missing_cases(Recorder *recorder, int *count)
{
    const Plan *plan = recorder->job->plan;
    Run *run = recorder->run;
    const Case **missing = arena_alloc(run->arena, plan->case_count, sizeof *missing);

    FOR_EACH (const Case, planned, plan->cases, plan->case_count) {
        const CaseResult *earlier = run_find(run, planned->id);

        if (!earlier)
            missing[(*count)++] = planned;
        else if (earlier->status == STATUS_OK)
            pictures_offer(&recorder->scheduler.pictures, planned, image_path_of(run, planned));
    }

    qsort(missing, *count, sizeof *missing, by_group);
    return missing;
}

static PassRounds pass_rounds_for(const Case *planned)
{
    const Outline *outline = &planned->scenario->outline;
    bool shown = false;

    FOR_EACH (const Claim, claim, outline->claims, outline->claim_count) {
        if (claim->value.kind == QUANTITY_PASS && claim_covers(claim, planned->setup.params))
            return PASSES_ALWAYS;
    }
    FOR_EACH (const TableSpec, table, outline->tables, outline->table_count)
        shown |= table->value.kind == QUANTITY_PASS;
    FOR_EACH (const PlotSpec, plot, outline->plots, outline->plot_count)
        shown |= plot->value.kind == QUANTITY_PASS;
    return shown ? PASSES_IN_FIRST_PROCESS : PASSES_ONCE;
}

/* With a reference, a case's processes are the first pairs of the comparison. */
static int processes_for(const Budget *budget, const Case *planned)
{
    if (budget->processes)
        return budget->processes;
    return planned->claimed && !budget->quick ? CLAIM_PROCESSES : 1;
}

static void add_to_group(const Recorder *recorder, Group *group, const Case *planned)
{
    const Job *job = recorder->job;
    const Budget *budget = job->budget;
    Measurement *own = &group->items[group->count];

    for (int side = 0; side < sides_of(job); side++) {
        own[side] = measurement_create(recorder->run->arena, planned, &planned->setup,
                                       side ? job->reference.device : job->device, budget);
        own[side].most_processes = processes_for(budget, planned);
        group->count++;
    }
    own->image_path = image_path_of(recorder->run, planned);
    own->problems = recorder->scheduler.problems;
    unlink(own->image_path);

    const PassRounds pass_rounds = pass_rounds_for(planned);
    group->pass_rounds = pass_rounds > group->pass_rounds ? pass_rounds : group->pass_rounds;
    if (planned->claimed)
        group->seconds = budget->claim_seconds;
    if (own->most_processes > group->processes)
        group->processes = own->most_processes;
}

static void measure_missing(Recorder *recorder)
{
    const Budget *budget = recorder->job->budget;
    Arena *arena = recorder->run->arena;
    int case_count = 0;
    const Case **cases = missing_cases(recorder, &case_count);
    Measurement *unused = arena_alloc(arena, case_count * sides_of(recorder->job), sizeof *unused);
    Group *groups = arena_alloc(arena, case_count, sizeof *groups);
    int count = 0;

    for (int i = 0; i < case_count; i++) {
        if (i == 0 || cases[i]->group != cases[i - 1]->group)
            groups[count++] = (Group){unused, 0, budget->seconds};
        add_to_group(recorder, &groups[count - 1], cases[i]);
        unused += sides_of(recorder->job);
    }

    FOR_EACH (Group, group, groups, count) {
        group->next = group + 1 < groups + count ? group + 1 : NULL;
        group->seconds /= group->processes;
        for (int i = 0; i < group->count; i++)
            recorder->scheduler.progress.workers += group->items[i].most_processes;
    }
    scheduler_measure(&recorder->scheduler, count > 0 ? groups : NULL, receive, recorder);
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

static void add_warnings(Recorder *recorder)
{
    Run *run = recorder->run;
    Conditions conditions = {run_floor_remedy(run)};

    for (int i = 0; i < run->case_count; i++)
        conditions_add(&conditions, &run->cases[i], run->cases[i].frame_ms);
    conditions_warn(run->arena, &conditions, &run->environment, &run->warnings);

    const cJSON *gpu_state =
        gpu_watch_end(&recorder->scheduler.gpu, recorder->scheduler.core.core, &run->warnings);
    run->gpu_state = gpu_state ? gpu_state : run->gpu_state;
}

bool record_run(const Job *job, Run *run, Problems *problems)
{
    const Progress progress = progress_start(job->plan->case_count, run->case_count, 0,
                                             0.3 + job->device->environment.context_seconds +
                                                 (job->budget->quick ? 0 : job->budget->seconds));
    Recorder recorder = {
        job,
        run,
        scheduler_create(run->arena, job->device, progress, problems),
        .start_seconds = clock_seconds() - run->wall_seconds,
        .announced = run->case_count,
    };
    const bool was_complete = run->complete && run->case_count == job->plan->case_count;

    run->complete = false;
    save(&recorder);
    measure_missing(&recorder);

    if (recorder.announced < run->case_count)
        save(&recorder);
    if (job->reference.is_screened && !was_complete && problems->count == 0 && !interrupted())
        reference_compare(job, run, &recorder.scheduler, clock_seconds() - recorder.start_seconds);

    if (problems->count == 0) {
        restore_order(job->plan, run);
        add_warnings(&recorder);
        run->complete = run->case_count == job->plan->case_count && !interrupted();
        save(&recorder);
    }

    say_status("");
    return problems->count == 0;
}
