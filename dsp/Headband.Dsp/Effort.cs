namespace Headband.Dsp;

/// <summary>How much of its work the cleaner does, from most to least. The delay and the quality flags always stay.</summary>
internal enum Effort
{
    Full,

    /// <summary>It goes on with the pattern that it has, and without the weights, which would grow stale.</summary>
    NoLearning,

    /// <summary>Nothing is found, and nothing is changed.</summary>
    NoCleaning,
}
