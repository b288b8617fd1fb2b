using PumpMonitor.Stations.Text;

namespace PumpMonitor.Storage.Folder;

/// <summary>Where a station keeps its database and calibration. It does not depend on who runs a command, so that all agree.</summary>
public sealed record DataFolder(string Path)
{
    /// <summary>Where the Debian package's service has its station file, and where any station there keeps its data.</summary>
    public const string SystemStations = "/etc/pumpmonitor", SystemData = "/var/lib/pumpmonitor";

    private const int WouldBlock = 11, WouldBlockOnMac = 35, SharingViolationOnWindows = unchecked((int)0x80070020);

    // A command that edits the totals has the folder for one commit. That must not end a service that starts or reloads just then.
    private const int ClaimTries = 30;
    private static readonly TimeSpan ClaimRetryEvery = TimeSpan.FromSeconds(0.1);

    public string Database => System.IO.Path.Combine(Path, "pumpmonitor.db");

    /// <summary>False once someone has deleted the file that a claim holds.</summary>
    internal bool HasLock => File.Exists(LockPath);

    private string LockPath => System.IO.Path.Combine(Path, "lock");

    public static bool IsSystemStation(string file) => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(file)) == SystemStations;

    /// <param name="stated">From the command line; it is used as it is.</param>
    /// <param name="isSimulated">A simulation gets a folder of its own, so that it cannot add to real totals.</param>
    public static DataFolder Of(Station station, string? stated, bool isSimulated)
    {
        if (stated is not null)
        {
            return new DataFolder(System.IO.Path.GetFullPath(stated));
        }

        string real = station.Settings<StorageSettings>().Folder ?? DefaultPath(station);
        return new DataFolder(System.IO.Path.GetFullPath(isSimulated ? System.IO.Path.Combine(real, "simulated") : real));
    }

    /// <returns>Null when it is writable; else whole sentences.</returns>
    public string? WhyNotWritable()
    {
        try
        {
            using FileStream trial = File.Create(System.IO.Path.Combine(Path, "trial"), bufferSize: 1, FileOptions.DeleteOnClose);
            trial.Write(new byte[1 << 16]);
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return $"Nothing can be stored in {Path} ({failure.Message.TrimEnd('.')}). Make room or give this user the folder, or set 'storage.folder'.";
        }
    }

    /// <summary>Claims the folder until the result is disposed or the process dies. Null when the disk allows no lock; monitoring must go on then.</summary>
    /// <exception cref="InputException">Another process has it.</exception>
    public IDisposable? Claim()
    {
        for (int tries = 0; tries < ClaimTries; tries++)
        {
            if (TryClaim(out IDisposable? claim))
            {
                return claim;
            }

            Thread.Sleep(ClaimRetryEvery);
        }

        throw new InputException(
            new SourceLocation(Path), "Another pumpmonitor is using this data folder. Stop it, or give this one its own with --data-dir.");
    }

    /// <param name="claim">As from <see cref="Claim"/>.</param>
    /// <returns>False when another process has the folder.</returns>
    internal bool TryClaim(out IDisposable? claim)
    {
        claim = null;
        try
        {
            Directory.CreateDirectory(Path);
            claim = new FileStream(LockPath, FileMode.OpenOrCreate, HasLock ? FileAccess.Read : FileAccess.Write, FileShare.None);
            return true;
        }
        catch (IOException taken) when (taken.HResult is WouldBlock or WouldBlockOnMac or SharingViolationOnWindows)
        {
            return false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    private static string DefaultPath(Station station) => IsSystemStation(station.Path)
        ? System.IO.Path.Combine(SystemData, station.Id)
        : System.IO.Path.Combine(System.IO.Path.GetDirectoryName(station.Path) ?? "", $"{station.Id}-data");
}
