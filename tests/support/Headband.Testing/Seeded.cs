using CsCheck;

namespace Headband.Testing;

public static class Seeded
{
    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count, ulong seed = 1)
    {
        PCG random = new(1, seed);
        for (int i = 0; i < count; i++)
            yield return generator.Generate(random, null, out _);
    }
}
