// What .NET makes of GeneratedEeg. Written by: HEADBAND_UPDATE=1 dotnet test tests/Headband.Board.Tests --filter Generated

namespace NFUnitTest;

internal static class SignalVectors
{
    public const string ConformanceChecksum = "0679e667";

    /// <summary>For every five seconds: the output's checksum, and each blink's frame and height in codes.</summary>
    public static string[] Cleaner() =>
    [
        "222c04b5, 108 corrected, peaks 1026:8388",
        "9d7341b9, 330 corrected, peaks 310:9082 652:8400 988:9760",
        "41fc3270, 348 corrected, peaks 260:7434 614:7400 1004:7476",
        "2001491d, 216 corrected, peaks 462:6598 918:10034",
        "b7dff188, 216 corrected, peaks 460:7552 1060:9484",
        "f1211581, 198 corrected, peaks 326:8856 818:5704",
        "431cc321, 210 corrected, peaks 216:5840 966:11498",
        "0950dff2, 204 corrected, peaks 382:9446 712:5054",
        "b0692ca7, 318 corrected, peaks 92:8190 452:9174 878:6424",
        "dcf5e552, 228 corrected, peaks 186:6518 822:5968",
        "446f8240, 246 corrected, peaks 184:5876 1000:6492",
        "b142f6fa, 204 corrected, peaks 308:5548 1076:6314",
    ];
}
