namespace Headband.Specimens;

/// <summary>A library that forces unsigned values on its callers.</summary>
public interface IUnsignedApi
{
    uint Count();

    ulong Ticks();

    void Wait(ulong microseconds);
}

public static class MaskingAdapter
{
    public static int MaskOnTheLeft(IUnsignedApi api) => 0x7FFFFFFF & (int)api.Count();

    public static int Narrowed(IUnsignedApi api) => (int)(api.Ticks() & 0xFFFF);

    public static long WideMask(IUnsignedApi api) => long.MaxValue & (long)api.Ticks();

    public static bool Compared(IUnsignedApi api) => api.Count() > 3;

    public static void PassedBack(IUnsignedApi api) => api.Wait(api.Count() + 1);
}

public static class LeakingAdapter
{
    public static int CastOnly(IUnsignedApi api) => (int)api.Count();

    public static int MaskOnTheRight(IUnsignedApi api) => (int)api.Count() & 0x7FFFFFFF;

    public static long Widened(IUnsignedApi api) => api.Count();

    public static int Shifted(IUnsignedApi api) => 0xFF & ((int)api.Count() >> 28);
}
