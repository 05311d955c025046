#include "bench/registry.h"
#include "harness/program.h"

int main(int argc, char **argv)
{
    return program_main(argc, argv, builtin_workloads);
}
