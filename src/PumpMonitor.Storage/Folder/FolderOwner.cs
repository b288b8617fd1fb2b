using System.Runtime.InteropServices;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Storage.Folder;

/// <summary>Lets <c>sudo</c> work on a service's folder without leaving files there that the service cannot write.</summary>
public static unsafe partial class FolderOwner
{
    private const int CurrentFolder = -100, WantsOwner = 0x8;

    /// <summary>If the process is root's, it becomes the owner's for good, groups included. Nothing happens if there is no such folder.</summary>
    /// <exception cref="InputException">The folder is closed to this user.</exception>
    public static void ActAs(string folder)
    {
        if (!OperatingSystem.IsLinux() || !Directory.Exists(folder))
        {
            return;
        }

        // Environment.IsPrivilegedProcess would remember its first answer.
        if (CurrentUser() != 0)
        {
            RefuseIfClosed(folder);
            return;
        }

        if (Status(CurrentFolder, folder, 0, WantsOwner, out FileStatus status) != 0 || status.Owner == 0)
        {
            return;
        }

        Account* account = FindAccount(status.Owner);
        if (account is not null && (JoinGroups(account->Name, account->Group) != 0 || SetGroup(account->Group) != 0 || SetUser(status.Owner) != 0))
        {
            throw new IOException($"The user who owns {folder} cannot be acted as: {Marshal.GetLastPInvokeErrorMessage()}.");
        }
    }

    private static void RefuseIfClosed(string folder)
    {
        try
        {
            _ = Directory.GetDirectories(folder);
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(new SourceLocation(folder), "This folder belongs to the service. Run the command with sudo.");
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Status(int from, string path, int flags, uint wanted, out FileStatus status);

    [LibraryImport("libc", EntryPoint = "geteuid")]
    private static partial uint CurrentUser();

    [LibraryImport("libc", EntryPoint = "getpwuid")]
    private static partial Account* FindAccount(uint user);

    [LibraryImport("libc", EntryPoint = "initgroups", SetLastError = true)]
    private static partial int JoinGroups(byte* name, uint group);

    [LibraryImport("libc", EntryPoint = "setgid", SetLastError = true)]
    private static partial int SetGroup(uint group);

    [LibraryImport("libc", EntryPoint = "setuid", SetLastError = true)]
    private static partial int SetUser(uint user);

    /// <summary>struct statx, which is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct FileStatus
    {
        [FieldOffset(20)]
        public uint Owner;
    }

    /// <summary>The start of struct passwd.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Account
    {
        public byte* Name;
        public byte* Password;
        public uint User;
        public uint Group;
    }
}
