/** The services beside the stations. `prometheus` comes from an optional second file. */
export const OWN_SERVICES = ['setup', 'nats', 'coordinator', 'dashboard', 'prometheus'];

/** The user and group of the image, as deploy/Dockerfile sets them. */
export const SERVICE_ID = 1000;

/** Every service's working folder. It holds `runs`, and copies of the user's files that any user can read. */
export const WORK = '/work';

/** Only `setup` sees these: the folder of the Compose file, and the files that were given to `faircell compose`. */
export const PROJECT = '/host/project';
export const GIVEN = '/host/given';
