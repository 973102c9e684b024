// What .NET makes of GeneratedEeg. Written by: HEADBAND_UPDATE=1 dotnet test tests/Headband.Board.Tests --filter Generated

namespace NFUnitTest;

internal static class SignalVectors
{
    public const string ConformanceChecksum = "e59ab127";

    /// <summary>For every five seconds: the output's checksum, and each blink's frame and height in codes.</summary>
    public static string[] Cleaner() =>
    [
        "20df711b, 114 corrected, peaks 1026:8388",
        "96cd4100, 336 corrected, peaks 310:9134 652:8364 988:9754",
        "f802d352, 348 corrected, peaks 260:7420 614:7648 1004:7456",
        "f077c581, 222 corrected, peaks 462:6594 918:10000",
        "28e8e0d6, 210 corrected, peaks 460:7540 1060:9518",
        "85c0c167, 210 corrected, peaks 326:8856 818:5710",
        "60d4468b, 204 corrected, peaks 216:5834 966:11512",
        "f68f656f, 216 corrected, peaks 382:9460 712:5056",
        "a1c232d3, 312 corrected, peaks 92:8192 452:9160 878:6702",
        "e0135586, 228 corrected, peaks 186:6512 822:5888",
        "089437f7, 240 corrected, peaks 184:5856 1000:6480",
        "6c9069ea, 204 corrected, peaks 308:5546 1076:6312",
    ];
}
