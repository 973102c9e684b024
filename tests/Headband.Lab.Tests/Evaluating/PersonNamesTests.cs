using Headband.Lab.Evaluating.Tasks;
using Headband.Recordings;

namespace Headband.Lab.Tests.Evaluating;

public sealed class PersonNamesTests
{
    [Theory]
    [InlineData("ann-1 Ann-2 bob", "ann ann bob")]
    [InlineData("ann-rest-1 ann-task-1 bob-rest-1", "ann ann bob")]
    [InlineData("ann_1 ann_run2 bob.1", "ann ann bob")]
    [InlineData("study_ann-1 study_ann-2 study_bob-1", "study_ann study_ann study_bob")]
    [InlineData("S001R03 S001R04 S002R03", "S001 S001 S002")]
    [InlineData("chb01_03 chb01_04 chb02_03", "chb01 chb01 chb02")]
    [InlineData("sub-ab_ses-1_eeg sub-ab_ses-2_eeg sub-c_ses-1_eeg", "sub-ab sub-ab sub-c")]
    [InlineData("rest_subject_1 task_subject_1 rest_subject_10", "subject_1 subject_1 subject_10")]
    public void The_usual_names_give_the_person(string names, string people) => Assert.Equal(people, People(names));

    [Theory]
    [InlineData("ann1 ann2 bob1")]
    [InlineData("A01T A01E A02T")]
    [InlineData("rest_ann task_ann rest_bob")]
    [InlineData("ann_rest_1 ann_task_1 bob_rest_1")]
    [InlineData("ann_rest-1 ann_task-1 bob_rest-1")]
    [InlineData("ann_1-raw ann_2-raw")]
    [InlineData("run1-ann run2-ann run1-bob")]
    [InlineData("2025-12-30-ann 2026-01-02-ann")]
    public void Names_that_could_split_a_person_are_refused(string names) =>
        Assert.Contains("--person", Assert.Throws<OptionException>(() => People(names)).Message);

    [Theory]
    [InlineData("rest_ann task_ann rest_bob", "*_PERSON", "ann ann bob")]
    [InlineData("A01T A01E A02T", "PERSON?", "A01 A01 A02")]
    [InlineData("ann/1 ann/2 bob/1", "PERSON/*", "ann ann bob")]
    [InlineData("a(1)_x_y b(1)_x_y", "PERSON_*.bdf", "a(1) b(1)")]
    public void A_pattern_settles_it(string names, string pattern, string people) => Assert.Equal(people, People(names, pattern));

    [Theory]
    [InlineData("*")]
    [InlineData("PERSON_*")]
    public void A_pattern_must_name_the_person_of_every_file(string pattern) =>
        Assert.Throws<OptionException>(() => People("ann_1 bob", pattern));

    private static string People(string names, string? pattern = null) =>
        string.Join(' ', PersonNames.Of([.. names.Split(' ').Select(name => name + ".bdf")], pattern));
}
