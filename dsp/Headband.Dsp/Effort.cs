namespace Headband.Dsp;

/// <summary>How much of its work the cleaner does, from most to least. The delay and the quality flags always stay.</summary>
internal enum Effort
{
    Full,

    /// <summary>It keeps its pattern, does without the weights, which would grow stale, and lets go of glances sooner.</summary>
    NoLearning,

    /// <summary>Nothing is found, and nothing is changed.</summary>
    NoCleaning,
}
