#include "harness/cli/manual/manual.h"

#include "harness/input/scenario/scenario.h"

#include <string.h>

static void add_command(Text *out, Arena *arena, const Command *command)
{
    Names options = {0};
    const char *space = strchr(command->name, ' ');

    text_printf(out, "    \"%s%s\"*)\n", command->name, space ? "" : " ");
    names_append(arena, &options, "--help");

    for (const OptionId *id = command->options; *id != OPTION_END; id++) {
        const Option *option = &option_table[*id];

        names_append(arena, &options, option->name);
        if (option->keywords)
            text_printf(out, "        [[ $previous == %s ]] && keywords='%s'\n", option->name,
                        option_keywords(arena, option, " "));
    }

    text_printf(out, "        options='%s'\n", names_join(arena, options, " "));
    if (text_starts_with(command->arguments, "SCENARIO"))
        text_add(out,
                 "        [[ $previous == -o || $previous == --output ]] || words=$scenarios\n");
    if (strchr(command->arguments, '|'))
        text_printf(out, "        keywords='%s'\n        keywords=${keywords//|/ }\n",
                    command->arguments);
    text_add(out, "        ;;\n");
}

static const char *scenario_words(Arena *arena)
{
    const Names scenarios = builtin_scenario_names(arena);
    Names words = {0};

    for (int i = 0; i < scenarios.count; i++) {
        names_add(arena, &words, path_folder(arena, scenarios.items[i]));
        names_add(arena, &words, scenarios.items[i]);
    }
    return names_join(arena, words, " ");
}

void bash_completion(Text *out, const Command *const *commands)
{
    Arena arena = {0};
    Names first_words = {0};
    Names second_words = {0};

    text_printf(
        out,
        "# shellcheck shell=bash\n# Completion for sm4bench, from `sm4bench generate "
        "completion`.\n_sm4bench() {\n"
        "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
        "    local options=--help keywords='' words='' scenarios='%s'\n\n"
        "    case \"${COMP_WORDS[1]} ${COMP_WORDS[2]-}\" in\n",
        scenario_words(&arena));

    for (; *commands; commands++) {
        const char *name = (*commands)->name;
        const size_t length = strcspn(name, " ");

        add_command(out, &arena, *commands);
        names_add(&arena, &first_words, arena_printf(&arena, "%.*s", (int)length, name));
        if (name[length])
            names_add(&arena, &second_words, name + length + 1);
    }

    text_printf(
        out,
        "    esac\n\n    ((COMP_CWORD == 1)) && keywords='%s' options='--help --version'\n"
        "    ((COMP_CWORD == 2)) && [[ $previous == history ]] && keywords='%s'\n"
        "    [[ $current == -* ]] && keywords=$options\n\n"
        "    mapfile -t COMPREPLY < <(compgen -W \"${keywords:-$words}\" -- \"$current\")\n"
        "    if [[ -z $keywords ]]; then\n"
        "        compopt -o filenames 2>/dev/null\n"
        "        mapfile -t -O \"${#COMPREPLY[@]}\" COMPREPLY < <(compgen -f -- \"$current\")\n"
        "    fi\n}\ncomplete -F _sm4bench sm4bench\n",
        names_join(&arena, first_words, " "), names_join(&arena, second_words, " "));
    arena_free(&arena);
}
