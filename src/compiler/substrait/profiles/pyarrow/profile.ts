import type { Profile } from '../../dialect/profile.js';

export const PROFILE: Profile = { title: 'pyarrow' };
