export { downloadKey, type DownloadGroup, type DownloadList, type RemoteFile } from './files.ts';
export { DownloadFlags, DownloadSettings, HttpUrl, type Grade, type TransferSettings } from './settings.ts';
