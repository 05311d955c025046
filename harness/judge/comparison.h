/* Two sets of times side by side: what `ab` and `compare` both arrive at. */
#ifndef HARNESS_JUDGE_COMPARISON_H
#define HARNESS_JUDGE_COMPARISON_H

#include "harness/judge/judge.h"
#include "harness/judge/shader_changes.h"
#include "harness/results/clocks.h"

/* What people have decided about a case. Zeroed, it is nothing. */
typedef struct CaseRule {
    double threshold;      /* its own; 0 for the comparison's */
    const char *muted_for; /* the reason, if it is muted */
    bool may_be_unsupported;
} CaseRule;

typedef struct PictureMatch {
    bool compared;
    bool agree;
    double differing_share; /* of the pixels */
} PictureMatch;

typedef struct ComparedCase {
    Judgement judgement; /* its ratio is the second side's time over the first's */
    Status status;       /* of the side that has no time, if any */
    Names warnings;

    /* The rest is for a case that has a ratio. */
    TimeEvidence evidence;
    const char *scenario;
    double ms[2];
    Clock clock;
    bool by_reference;         /* the ratio is that of the sides' ratios to their reference */
    double own_threshold;      /* or 0. It is known to be noisy, and counts in no mean */
    const char *counters;      /* how they differ; NULL if they do not */
    const char *changed_files; /* likewise */

    /* For `ab`. */
    int processes; /* pairs of them behind the ratio */
    Sampling sampling;
    PictureMatch pictures;
} ComparedCase;

/* The geometric mean of some cases' ratios. */
typedef struct ComparedMean {
    Judgement judgement;
    const char *scenario; /* NULL for all the cases */
    int case_count;
} ComparedMean;

typedef struct Comparison {
    Arena *arena;
    const char *title;
    const char *side_names[2]; /* "A" and "B", or "Base" and "New" */
    const Environment *environments[2];
    double threshold;
    Names notes;
    Names warnings;
    ComparedCase *cases;
    int case_count;
    Names added;
    Names removed;
    Names newly_failing; /* each is among the cases too */
    ComparedMean *means; /* that of all the cases, then each scenario's; none if no case counts */
    int mean_count;
    double sensitivity; /* the slowdown of a case that is found 9 times in 10; 0 if there is none */
    ShaderChanges shaders;
    FloorRemedy floor_remedy;
} Comparison;

/* A case that has no ratio. Returns it, until the next is added. */
ComparedCase *comparison_leave_out(Comparison *comparison, Judgement judgement, Status status);

/* A case that has one, with what else differs between its two results. */
ComparedCase *comparison_add(Comparison *comparison, ComparedCase compared, const CaseResult *first,
                             const CaseResult *second);

bool compared_has_ratio(const ComparedCase *compared);

/* Whether it had no fresh values, and so is neither slower nor faster. */
bool compared_was_only_screened(const ComparedCase *compared);

double comparison_threshold_for(const Comparison *comparison, CaseRule rule);
int comparison_count(const Comparison *comparison, Verdict verdict);

/* Whether the second side can no longer do what the first did, and nobody has accepted that.
 * Another device, or other parameters, may well be beyond it. */
bool comparison_has_lost(const Comparison *comparison, CaseRule rule, const CaseResult *first,
                         const CaseResult *second);

/* Once all the cases are in. The scenarios' intervals hold together. */
void comparison_add_means(Comparison *comparison);

/* Of its cases, of any mean that is slower, and of its shaders. Its arena owns them. */
Judgements comparison_judgements(const Comparison *comparison);

/* Says what each side ran on. */
void comparison_note_devices(Comparison *comparison);

#endif
